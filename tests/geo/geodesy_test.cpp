#include "guardband/geo/geodesy.hpp"

#include <gtest/gtest.h>

#include "guardband/core/units.hpp"

namespace guardband::geo {
namespace {

// Vincenty's example from Flinders Peak to Buninyong, in the Geocentric Datum of Australia manual.
constexpr LatLon flinders_peak{-37.95103341667, 144.42486788889};
constexpr LatLon buninyong{-37.65282113889, 143.92649552778};

TEST(Geodesy, MatchesASurveyedLine) {
  const Course way = course(flinders_peak, buninyong);
  EXPECT_NEAR(way.distance_km, 54.972271, 1e-6);
  EXPECT_NEAR(way.azimuth_deg + 360.0, 306.868158, 1e-5);
  EXPECT_NEAR(destination(flinders_peak, way).lon_deg, buninyong.lon_deg, 1e-10);
  EXPECT_NEAR(arc_of_chord_km(length_km(earth_centred(flinders_peak) - earth_centred(buninyong))),
              54.972271, 1e-5);
}

TEST(Geodesy, LongitudesRunOnAcrossTheAntimeridian) {
  EXPECT_NEAR(destination({0.0, 179.5}, {111.3194908, 90.0}).lon_deg, 180.5, 1e-8);
}

TEST(Geodesy, TheGlobeHasTheAreaOfWgs84) {
  EXPECT_NEAR(area_km2({-90.0, 90.0, -180.0, 180.0}), 510'065'621.7, 0.1);
  const DegreeLengths degree = degree_lengths(60.0);
  EXPECT_NEAR(area_km2({59.995, 60.005, 0.0, 0.01}), 1e-4 * degree.lat_km * degree.lon_km, 1e-8);
}

TEST(Geodesy, LooksAtAGeostationarySatellite) {
  EXPECT_NEAR(look_at_geostationary({0.0, 10.0}, 0.0, 10.0).elevation_deg, 90.0, 1e-9);
  // On the equator the triangle of centre, site and satellite lies in a plane.
  const LookAngles west = look_at_geostationary({0.0, 70.0}, 0.0, 10.0);
  EXPECT_NEAR(west.azimuth_deg, 270.0, 1e-9);
  EXPECT_NEAR(west.elevation_deg,
              core::to_degrees(std::atan((0.5 - 6378.137 / 42164.137) / std::sqrt(0.75))), 1e-9);
  EXPECT_NEAR(look_at_geostationary({35.0, -107.5}, 0.0, -107.5).azimuth_deg, 180.0, 1e-9);
  EXPECT_LT(look_at_geostationary({81.5, 0.0}, 0.0, 0.0).elevation_deg, 0.0);
}

TEST(Geodesy, BoundsHoldTheirCircle) {
  for (const double lat_deg : {-75.0, 0.0, 35.0}) {
    const Bounds bounds = bounds_within({lat_deg, 179.0}, 900.0);
    for (int azimuth_deg = 0; azimuth_deg < 360; ++azimuth_deg) {
      const LatLon rim = destination({lat_deg, 179.0}, {899.999, 1.0 * azimuth_deg});
      EXPECT_TRUE(rim.lat_deg > bounds.south_deg && rim.lat_deg < bounds.north_deg &&
                  rim.lon_deg > bounds.west_deg && rim.lon_deg < bounds.east_deg);
    }
  }
}

}  // namespace
}  // namespace guardband::geo
