#pragma once

#include "guardband/core/normal.hpp"
#include "guardband/radio/antenna/direction.hpp"
#include "scene/sources/shapes.hpp"

namespace guardband::scene {

/// Where a station's users are.
struct UserSpread {
  enum class Distance { rayleigh, uniform, uniform_area, hexagon };

  static constexpr double bearing_sigma_deg = 30.0;

  Distance distance = Distance::rayleigh;
  double min_distance_m = 0.0;
  bool is_bearing_normal = true;
  double half_angle_deg = 60.0;
  double indoor_share = 0.0;
};

/// Where a user is, with x along its station's azimuth. A normal bearing is cut off at the edges of
/// the sector; `tail_probability` is the part of that distribution beyond one edge.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Offset<Real> user_offset_m(const UserSpread& spread, double radius_m,
                                                          double tail_probability,
                                                          Real distance_draw, Real bearing_draw) {
  using Distance = UserSpread::Distance;
  const double nearest_m = spread.min_distance_m;
  if (spread.distance == Distance::hexagon) {
    const Real third = distance_draw * 3.0;
    const Offset<Real> unit = within_hexagon(distance_draw, third - floor(third), bearing_draw);
    const Real length = max(sqrt(square(unit.x + 1.0) + square(unit.y)), 1e-9);
    const Real scale_m = max(nearest_m / length, radius_m / 2.0);
    return {(unit.x + 1.0) * scale_m, unit.y * scale_m};
  }
  Real distance_m;
  if (spread.distance == Distance::rayleigh) {
    // With this sigma, 99 % of the users are within the radius.
    distance_m = max(sqrt(-2.0 * log(distance_draw)) * (radius_m * (1.0 / 3.0345)), nearest_m);
  } else if (spread.distance == Distance::uniform) {
    distance_m = distance_draw * (radius_m - nearest_m) + nearest_m;
  } else {
    distance_m = sqrt(distance_draw * (square(radius_m) - square(nearest_m)) + square(nearest_m));
  }
  const Real bearing_deg =
      spread.is_bearing_normal
          ? core::normal_quantile(bearing_draw * (1.0 - 2.0 * tail_probability) +
                                  tail_probability) *
                UserSpread::bearing_sigma_deg
          : (bearing_draw * 2.0 - 1.0) * spread.half_angle_deg;
  const SinCos<Real> bearing = radio::sin_cos_deg(bearing_deg);
  return {distance_m * bearing.cos, distance_m * bearing.sin};
}

}  // namespace guardband::scene
