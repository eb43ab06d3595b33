#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace guardband::core {

inline constexpr std::size_t max_text_file_mb = 100;

/// A user's file as UTF-8 with LF line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252, with or
/// without a byte-order mark. The file is noted among the inputs of the result.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path);

/// Without the blanks at its ends, no-break spaces included.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// A number with a decimal point, in any locale. It may have blanks around it and either sign, and
/// may be "inf" or "nan".
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// What is left of a name without letter case, blanks, underscores, hyphens and brackets:
/// "Height (m)" and "height_m" fold to the same.
[[nodiscard]] std::string fold_name(std::string_view name);

}  // namespace guardband::core
