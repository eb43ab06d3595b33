#include "scene/motion/service_area.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "guardband/geo/region.hpp"

namespace guardband::scene {
namespace {

ServiceArea service_area_of(std::string_view toml) {
  return read_service_area(job::Section::from_toml(service_area_keys(), toml));
}

TEST(ServiceArea, ARouteHasAPositionAtEachSpacingAndAtItsEnd) {
  const auto positions =
      service_area_of("route = [[0, 179.9], [0, 180], [0, -179.9]]\nspacing_km = 5").positions;
  ASSERT_EQ(positions.size(), 6U);
  EXPECT_NEAR(positions[3].point.lon_deg, 179.9 + 15.0 / 111.3194908 - 360.0, 1e-9);
  EXPECT_NEAR(positions[5].along_km, 22.263898, 1e-6);
}

TEST(ServiceArea, NoPointOfAPolygonIsFartherThanTheSpacingFromAPosition) {
  const ServiceArea area =
      service_area_of("area = [[50, 0], [50, 2], [51, 2], [50.3, 1], [51, 0]]\nspacing_km = 10");
  const geo::Region region(area.shapes.polygons[0]);
  int inside_count = 0;
  for (int i = 0; i < 900; ++i) {
    const geo::LatLon point{50.001 + std::floor(i / 30.0) / 30.0, 0.001 + (i % 30) / 15.0};
    if (!region.contains(point)) continue;
    ++inside_count;
    double least_km = HUGE_VAL;
    for (const Position& position : area.positions) {
      least_km = std::min(least_km, geo::course(point, position.point).distance_km);
    }
    EXPECT_LT(least_km, 10.0);
  }
  EXPECT_GT(inside_count, 500);
}

}  // namespace
}  // namespace guardband::scene
