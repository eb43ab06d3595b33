#pragma once

// The straight line between two antennas, and the horizon.

#include "guardband/geo/equal_area_plane.hpp"
#include "scene/paths/path_query.hpp"

namespace guardband::scene {

/// Sets the slant distance and both elevations from `ground_m`. `rise_m` is how far the remote
/// antenna is above the local one.
inline void draw_straight_line(double rise_m, bool is_curved, PathQuery<double>& query) {
  if (!is_curved) {
    query.slant_m = std::hypot(query.ground_m, rise_m);
    query.elevation_deg = core::to_degrees(atan2(rise_m, query.ground_m));
    query.remote_elevation_deg = -query.elevation_deg;
    return;
  }
  // A search may try distances that no place on the Earth has. Past a quarter turn the line just
  // grows.
  const double angle_rad = min(query.ground_m / geo::sphere_radius_m, core::pi / 2.0);
  const double radius_m = geo::sphere_radius_m + rise_m;
  const double ahead_m = radius_m * sin(angle_rad);
  const double above_m = rise_m - 2.0 * radius_m * square(sin(angle_rad / 2.0));
  query.slant_m =
      std::hypot(ahead_m, above_m) + max(query.ground_m - angle_rad * geo::sphere_radius_m, 0.0);
  query.elevation_deg = core::to_degrees(atan2(above_m, ahead_m));
  query.remote_elevation_deg = -query.elevation_deg - core::to_degrees(angle_rad);
}

/// From a local end at the centre of the plane to a remote one along this bearing, over level
/// ground.
[[nodiscard]] inline PathQuery<double> level_path(double ground_m, double bearing_deg,
                                                  double local_height_m, double remote_height_m) {
  const double chord_m = 2.0 * geo::sphere_radius_m * sin(ground_m / (2.0 * geo::sphere_radius_m));
  const SinCos<double> bearing = sin_cos_turns(bearing_deg / 360.0);
  PathQuery<double> query{.height_m = local_height_m,
                          .ground_m = ground_m,
                          .remote_x_m = chord_m * bearing.sin,
                          .remote_y_m = chord_m * bearing.cos,
                          .remote_height_m = remote_height_m};
  draw_straight_line(remote_height_m - local_height_m, true, query);
  return query;
}

/// The length along the sphere of a chord: within 0.01 % up to 4,000 km.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real arc_of_chord_m(Real chord_m) {
  return chord_m *
         polynomial(square(chord_m * (0.5 / geo::sphere_radius_m)), 1.0, 1.0 / 6.0, 0.075);
}

/// Of the Earth, with the usual refraction of k = 4/3.
inline constexpr double effective_radius_m = 4.0 / 3.0 * geo::sphere_radius_m;

/// How far an antenna sees over a smooth Earth.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real radio_horizon_m(Real height_m) {
  return sqrt(max(height_m, 0.0) * (2.0 * effective_radius_m));
}

/// Above this height a ray bends no further, and a station sets one degree below the horizontal.
inline constexpr double dense_air_m = 30'000.0;

/// Whether the Earth stands between the local end and a platform or a satellite.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE auto is_below_horizon(const PathQuery<Real>& query) {
  if (query.remote_height_m > dense_air_m) return query.elevation_deg < -1.0;
  return query.ground_m > radio_horizon_m(query.height_m) + radio_horizon_m(query.remote_height_m);
}

}  // namespace guardband::scene
