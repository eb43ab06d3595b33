#pragma once

#include "guardband/core/normal.hpp"
#include "guardband/radio/antenna/direction.hpp"
#include "scene/sources/shapes.hpp"

namespace guardband::scene {

/// A range of angles, anticlockwise.
struct AngleSpan {
  double middle_deg = 0.0;
  double half_deg = 60.0;

  [[nodiscard]] double first_deg() const { return middle_deg - half_deg; }
  [[nodiscard]] double last_deg() const { return middle_deg + half_deg; }
  template <class Real>
  [[nodiscard]] GUARDBAND_INLINE Real uniform_deg(Real draw) const {
    return (draw * 2.0 - 1.0) * half_deg + middle_deg;
  }
};

/// The part of the normal distribution of bearings that lies within a sector.
struct NormalCut {
  double share_before = 0.0;
  double share_within = 1.0;
};

/// Where a station's users are.
struct UserSpread {
  enum class Distance { rayleigh, uniform, uniform_area, hexagon };

  static constexpr double bearing_sigma_deg = 30.0;

  Distance distance = Distance::rayleigh;
  double min_distance_m = 0.0;
  bool is_bearing_normal = true;
  AngleSpan sector{};      ///< From the station's azimuth.
  AngleSpan panel_turn{};  ///< Of a user's panel, from facing its station.
  double indoor_share = 0.0;
  /// Whether the users of every station are in the cells of the site at the centre.
  bool is_at_central_site = false;

  [[nodiscard]] NormalCut normal_cut() const {
    const double before = core::normal_cdf(sector.first_deg() / bearing_sigma_deg);
    return {before, 1.0 - (before + core::normal_cdf(-sector.last_deg() / bearing_sigma_deg))};
  }
};

/// Where a user is, with x along its station's azimuth. A normal bearing is cut off at the edges of
/// the sector, by the spread's own `cut`.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Offset<Real> user_offset_m(const UserSpread& spread, double radius_m,
                                                          const NormalCut& cut, Real distance_draw,
                                                          Real bearing_draw) {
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
          ? core::normal_quantile(bearing_draw * cut.share_within + cut.share_before) *
                UserSpread::bearing_sigma_deg
          : spread.sector.uniform_deg(bearing_draw);
  const SinCos<Real> bearing = radio::sin_cos_deg(bearing_deg);
  return {distance_m * bearing.cos, distance_m * bearing.sin};
}

}  // namespace guardband::scene
