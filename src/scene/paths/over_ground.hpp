#pragma once

#include "scene/paths/path_model.hpp"

namespace guardband::scene {

/// The model with its setting's ground under it. A query that brings no profile is given one, and
/// over terrain the straight line is drawn between the antennas where they really are. With
/// `may_set`, the remote end is hidden beyond the horizon of a smooth Earth at sea level.
[[nodiscard]] PathModelPointer over_ground(PathModelPointer model, const PathSetting& setting,
                                           bool has_profiles, bool may_set);

}  // namespace guardband::scene
