#pragma once

#include "scene/paths/path_model.hpp"

namespace guardband::scene {

/// Which ends of a study's paths are drawn afresh in each item. Users always are.
struct MovingEnds {
  bool local = true;
  bool remote = true;
};

/// The same model, but that it analyses a path once and then remembers it. Over terrain, an end
/// that moves is taken to the nearest node of a grid as fine as the profiles. What is remembered
/// never changes a result.
[[nodiscard]] PathModelPointer remembering(PathModelPointer model, const PathSetting& setting,
                                           MovingEnds moving);

}  // namespace guardband::scene
