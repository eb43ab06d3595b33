#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace guardband::studies::monte_carlo {

[[nodiscard]] std::vector<std::string> sensor_preset_names();

/// The keys of a [victim], as TOML.
[[nodiscard]] std::string sensor_preset_toml(std::string_view name);

}  // namespace guardband::studies::monte_carlo
