#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "guardband/job/section.hpp"

namespace guardband::scene {

[[nodiscard]] std::vector<std::string> sensor_preset_names();
/// The keys of a [victim].
[[nodiscard]] job::Preset sensor_preset(std::string_view name);

}  // namespace guardband::scene
