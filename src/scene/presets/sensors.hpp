#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "guardband/job/section.hpp"

namespace guardband::scene {

/// They have the keys of a [victim].
[[nodiscard]] std::vector<job::NamedPreset> sensor_presets();

}  // namespace guardband::scene
