#pragma once

// Positions, geodesics and areas on the WGS 84 ellipsoid.

#include <cmath>
#include <span>
#include <vector>

#include "guardband/core/maths.hpp"

namespace guardband::geo {

struct LatLon {
  double lat_deg = 0.0;
  double lon_deg = 0.0;

  bool operator==(const LatLon&) const = default;
};

/// Along a geodesic. The azimuth is clockwise from north, at the start.
struct Course {
  double distance_km = 0.0;
  double azimuth_deg = 0.0;
};

/// The shortest way; its azimuth is within -180 to 180 degrees.
[[nodiscard]] Course course(LatLon from, LatLon to);

/// The longitude runs on past 180 degrees, so that it never jumps along the way.
[[nodiscard]] LatLon destination(LatLon from, Course way);
/// The same for several distances on one azimuth, at a third of the cost.
[[nodiscard]] std::vector<LatLon> destinations(LatLon from, double azimuth_deg,
                                               std::span<const double> distances_km);

/// Cartesian coordinates about the Earth's centre.
struct Vector {
  double x_km = 0.0;
  double y_km = 0.0;
  double z_km = 0.0;
};

[[nodiscard]] inline Vector operator-(Vector a, Vector b) {
  return {a.x_km - b.x_km, a.y_km - b.y_km, a.z_km - b.z_km};
}
[[nodiscard]] inline Vector operator+(Vector a, Vector b) {
  return {a.x_km + b.x_km, a.y_km + b.y_km, a.z_km + b.z_km};
}
[[nodiscard]] inline Vector operator*(Vector a, double factor) {
  return {a.x_km * factor, a.y_km * factor, a.z_km * factor};
}
[[nodiscard]] inline double dot(Vector a, Vector b) {
  return a.x_km * b.x_km + a.y_km * b.y_km + a.z_km * b.z_km;
}
[[nodiscard]] inline double length_km(Vector a) { return std::sqrt(dot(a, a)); }

[[nodiscard]] Vector earth_centred(LatLon point, double height_m = 0.0);

/// The point straight below or above a place.
[[nodiscard]] LatLon foot_of(Vector place);

/// The length on the ground of a straight chord: within 1 cm of the geodesic at 100 km, and 15 m at
/// 1000 km.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real arc_over_chord_km(Real chord_km) {
  const Real half_angle2 = chord_km * chord_km * (0.25 / (6371.0 * 6371.0));
  return chord_km * (1.0 + half_angle2 * (1.0 / 6.0 + half_angle2 * 0.075));
}
[[nodiscard]] inline double arc_of_chord_km(double chord_km) { return arc_over_chord_km(chord_km); }

/// A direction in the sky. The azimuth is clockwise from north.
struct LookAngles {
  double azimuth_deg = 0.0;
  double elevation_deg = 0.0;
};

/// Without refraction; the azimuth is within 0 to 360 degrees.
[[nodiscard]] LookAngles look_at_geostationary(LatLon site, double height_m,
                                               double satellite_lon_deg);

/// The straight line from one point to another, each at a height above the ellipsoid.
struct SightLine {
  LookAngles look;
  double length_m = 0.0;
};
[[nodiscard]] SightLine sight_line(LatLon from, double from_height_m, LatLon to,
                                   double to_height_m);

/// Between two parallels and two meridians. `east_deg` is above `west_deg`, past 180 if need be.
struct Bounds {
  double south_deg = 0.0;
  double north_deg = 0.0;
  double west_deg = 0.0;
  double east_deg = 0.0;
};

[[nodiscard]] double area_km2(const Bounds& bounds);

/// Holds all points within this distance. Its longitudes lie about that of the centre.
[[nodiscard]] Bounds bounds_within(LatLon centre, double radius_km);

/// The length of a degree along the meridian and along the parallel.
struct DegreeLengths {
  double lat_km;
  double lon_km;
};
[[nodiscard]] DegreeLengths degree_lengths(double lat_deg);

}  // namespace guardband::geo
