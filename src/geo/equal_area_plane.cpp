#include "guardband/geo/equal_area_plane.hpp"

#include <GeographicLib/Geodesic.hpp>

namespace guardband::geo {
namespace {

PlanePoint flattened(const GeographicLib::Geodesic& earth, std::array<double, 2> centre_deg,
                     double lat_deg, double lon_deg) {
  double distance_m = 0.0;
  double leaving_deg = 0.0;
  double arriving_deg = 0.0;
  earth.Inverse(centre_deg[0], centre_deg[1], lat_deg, lon_deg, distance_m, leaving_deg,
                arriving_deg);
  const double chord_m = 2.0 * sphere_radius_m * sin(distance_m / (2.0 * sphere_radius_m));
  const SinCos<double> bearing = sin_cos_turns(leaving_deg / 360.0);
  return {chord_m * bearing.sin, chord_m * bearing.cos, leaving_deg - arriving_deg};
}

}  // namespace

PlanePoint EqualAreaPlane::of_ground(double lat_deg, double lon_deg) const {
  return flattened(GeographicLib::Geodesic::WGS84(), {lat_deg_, lon_deg_}, lat_deg, lon_deg);
}

PlanePoint EqualAreaPlane::below_satellite(double lat_deg, double lon_deg) const {
  return flattened({sphere_radius_m, 0.0}, {lat_deg_, lon_deg_}, lat_deg, lon_deg);
}

std::array<double, 2> EqualAreaPlane::lat_lon_deg(double x_m, double y_m) const {
  const double half_chord = min(std::hypot(x_m, y_m) / (2.0 * sphere_radius_m), 1.0);
  std::array<double, 2> place{};
  GeographicLib::Geodesic::WGS84().Direct(lat_deg_, lon_deg_, core::to_degrees(atan2(x_m, y_m)),
                                          2.0 * sphere_radius_m * asin(half_chord), place[0],
                                          place[1]);
  return place;
}

}  // namespace guardband::geo
