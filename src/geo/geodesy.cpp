#include "guardband/geo/geodesy.hpp"

#include <GeographicLib/Ellipsoid.hpp>
#include <GeographicLib/Geocentric.hpp>
#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/LocalCartesian.hpp>

#include "geo/geodesic_line.hpp"
#include "guardband/core/units.hpp"
#include "guardband/geo/geostationary.hpp"

namespace guardband::geo {
namespace {

LookAngles look_along(const SkyLine& line) {
  return {std::fmod(core::to_degrees(std::atan2(line.east_m, line.north_m)) + 360.0, 360.0),
          core::to_degrees(std::atan2(line.up_m, std::hypot(line.east_m, line.north_m)))};
}

}  // namespace

using GeographicLib::Geodesic;

Course course(LatLon from, LatLon to) {
  double distance_m = 0.0;
  double azimuth_deg = 0.0;
  double arrival_deg = 0.0;
  Geodesic::WGS84().Inverse(from.lat_deg, from.lon_deg, to.lat_deg, to.lon_deg, distance_m,
                            azimuth_deg, arrival_deg);
  return {distance_m / 1000.0, azimuth_deg};
}

LatLon destination(LatLon from, Course way) {
  return GeodesicLine(from, way.azimuth_deg).at(way.distance_km);
}

std::vector<LatLon> destinations(LatLon from, double azimuth_deg,
                                 std::span<const double> distances_km) {
  const GeodesicLine line(from, azimuth_deg);
  std::vector<LatLon> ends;
  ends.reserve(distances_km.size());
  for (const double distance_km : distances_km) ends.push_back(line.at(distance_km));
  return ends;
}

Vector earth_centred(LatLon point, double height_m) {
  Vector metres;
  GeographicLib::Geocentric::WGS84().Forward(point.lat_deg, point.lon_deg, height_m, metres.x_km,
                                             metres.y_km, metres.z_km);
  return metres * 1e-3;
}

LatLon foot_of(Vector place) {
  const Vector metres = place * 1000.0;
  LatLon foot;
  double height_m = 0.0;
  GeographicLib::Geocentric::WGS84().Reverse(metres.x_km, metres.y_km, metres.z_km, foot.lat_deg,
                                             foot.lon_deg, height_m);
  return foot;
}

LookAngles look_at_geostationary(LatLon site, double height_m, double satellite_lon_deg) {
  return look_along(
      line_to_geostationary({}, sin_cos_turns(site.lat_deg / 360.0), height_m,
                            sin_cos_turns((satellite_lon_deg - site.lon_deg) / 360.0)));
}

SightLine sight_line(LatLon from, double from_height_m, LatLon to, double to_height_m) {
  SkyLine line;
  GeographicLib::LocalCartesian(from.lat_deg, from.lon_deg, from_height_m)
      .Forward(to.lat_deg, to.lon_deg, to_height_m, line.east_m, line.north_m, line.up_m);
  return {look_along(line), std::hypot(line.east_m, line.north_m, line.up_m)};
}

double area_km2(const Bounds& bounds) {
  const GeographicLib::Ellipsoid& earth = GeographicLib::Ellipsoid::WGS84();
  const auto height = [&](double lat_deg) {
    return std::sin(core::to_radians(earth.AuthalicLatitude(lat_deg)));
  };
  return earth.Area() * 1e-6 * 0.5 * (height(bounds.north_deg) - height(bounds.south_deg)) *
         (bounds.east_deg - bounds.west_deg) / 360.0;
}

Bounds bounds_within(LatLon centre, double radius_km) {
  const auto reach_deg = [&](double pole_deg, double azimuth_deg) {
    return course(centre, {pole_deg, centre.lon_deg}).distance_km <= radius_km
               ? pole_deg
               : destination(centre, {radius_km, azimuth_deg}).lat_deg;
  };
  const double south_deg = reach_deg(-90.0, 180.0);
  const double north_deg = reach_deg(90.0, 0.0);
  // A circle on a sphere of the ellipsoid's least radius of curvature holds the true one.
  const double sine = std::sin(radius_km / 6335.0) / std::cos(core::to_radians(centre.lat_deg));
  const double half_width_deg = sine < 1.0 ? core::to_degrees(std::asin(sine)) : 180.0;
  return {south_deg, north_deg, centre.lon_deg - half_width_deg, centre.lon_deg + half_width_deg};
}

DegreeLengths degree_lengths(double lat_deg) {
  const GeographicLib::Ellipsoid& earth = GeographicLib::Ellipsoid::WGS84();
  return {core::to_radians(earth.MeridionalCurvatureRadius(lat_deg)) / 1000.0,
          core::to_radians(earth.CircleRadius(lat_deg)) / 1000.0};
}

}  // namespace guardband::geo
