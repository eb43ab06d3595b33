#pragma once

#include "scene/motion/motion.hpp"

namespace guardband::scene {

/// An aircraft's approach along the x axis, over a flat Earth.
struct GlidePath {
  double touchdown_m = 0.0;
  double slope = 0.0;  ///< Metres down for each metre ahead.

  [[nodiscard]] double x_m(double altitude_m) const { return touchdown_m - altitude_m / slope; }

  /// Of an antenna that looks straight down, with its top towards the nose.
  [[nodiscard]] Pose pose_at(double altitude_m) const {
    return {.point = {x_m(altitude_m), 0.0},
            .height_m = altitude_m,
            .position_m = {x_m(altitude_m), 0.0, altitude_m},
            .up = {0.0, 0.0, 1.0},
            .axes = {{{0.0, 0.0, -1.0}, {0.0, 1.0, 0.0}, {1.0, 0.0, 0.0}}},
            .elevation_deg = -90.0};
  }
};

}  // namespace guardband::scene
