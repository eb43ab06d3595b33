#pragma once

#include <string>
#include <string_view>

#include "job/value.hpp"

namespace guardband::job {

/// A whole document, as a table. `file` names it in messages.
[[nodiscard]] Value parse_toml(std::string_view text, const std::filesystem::path& file);

/// One TOML value; whatever is not one is taken as text.
[[nodiscard]] Value parse_value(std::string_view text, const core::Location& where);

[[nodiscard]] std::string value_toml(const Value& value);
[[nodiscard]] std::string document_toml(const Value& root);

}  // namespace guardband::job
