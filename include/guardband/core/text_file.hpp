#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace guardband::core {

[[nodiscard]] std::string read_text_file(const std::filesystem::path& path);
[[nodiscard]] std::optional<double> parse_number(std::string_view text);
[[nodiscard]] std::string fold_name(std::string_view name);

}  // namespace guardband::core
