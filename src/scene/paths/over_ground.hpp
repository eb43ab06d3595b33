#pragma once

#include "scene/paths/path_model.hpp"

namespace guardband::scene {

/// The model with its setting's ground under it. A query that brings no profile is given one, and
/// over terrain the straight line is drawn between the antennas where they really are.
[[nodiscard]] PathModelPointer over_ground(PathModelPointer model, const PathSetting& setting,
                                           bool has_profiles);

}  // namespace guardband::scene
