#pragma once

#include <cstddef>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace guardband::core {

inline constexpr std::size_t max_text_file_mb = 100;

/// The most that a file of one format may hold: far above real files, and so low that a refusal
/// takes little time and memory. docs/limits.md lists them.
struct TextLimit {
  std::size_t mb;
  std::string_view format;  ///< For the message: "a job".
  std::size_t lines = std::numeric_limits<std::size_t>::max();
};

/// A user's file as UTF-8 with LF line ends; code_page.hpp says from what. The file is noted among
/// the inputs of the result.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path, TextLimit limit);
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path);

/// Without the blanks at its ends, no-break spaces included.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// A number with a decimal point, in any locale. It may have blanks around it and either sign, and
/// may be "inf" or "nan".
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// Of the letters of ASCII alone.
[[nodiscard]] std::string lower_case(std::string_view text);
/// Such as ".csv".
[[nodiscard]] std::string lower_ending(const std::filesystem::path& file);

/// What is left of a name without letter case, blanks, underscores, hyphens and brackets:
/// "Height (m)" and "height_m" fold to the same.
[[nodiscard]] std::string fold_name(std::string_view name);

}  // namespace guardband::core
