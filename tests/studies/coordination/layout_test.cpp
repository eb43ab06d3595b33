#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "guardband/geo/region.hpp"
#include "studies/coordination/item_order.hpp"

namespace guardband::studies::coordination {
namespace {

scene::ServiceArea service_area_of(std::string_view toml) {
  return scene::read_service_area(job::Section::from_toml(scene::service_area_keys(), toml));
}

TEST(ServiceArea, ARouteHasAPositionAtEachSpacingAndAtItsEnd) {
  const auto positions =
      service_area_of("route = [[0, 179.9], [0, 180], [0, -179.9]]\nspacing_km = 5").positions;
  ASSERT_EQ(positions.size(), 6U);
  EXPECT_NEAR(positions[3].point.lon_deg, 179.9 + 15.0 / 111.3194908 - 360.0, 1e-9);
  EXPECT_NEAR(positions[5].along_km, 22.263898, 1e-6);
}

TEST(ServiceArea, NoPointOfAPolygonIsFartherThanTheSpacingFromAPosition) {
  const scene::ServiceArea area =
      service_area_of("area = [[50, 0], [50, 2], [51, 2], [50.3, 1], [51, 0]]\nspacing_km = 10");
  const geo::Region region(area.shapes.polygons[0]);
  int inside_count = 0;
  for (int i = 0; i < 900; ++i) {
    const geo::LatLon point{50.001 + std::floor(i / 30.0) / 30.0, 0.001 + (i % 30) / 15.0};
    if (!region.contains(point)) continue;
    ++inside_count;
    double least_km = HUGE_VAL;
    for (const scene::Position& position : area.positions) {
      least_km = std::min(least_km, geo::course(point, position.point).distance_km);
    }
    EXPECT_LT(least_km, 10.0);
  }
  EXPECT_GT(inside_count, 500);
}

TEST(ItemOrder, VisitsEveryBlockOnceAndEachTileInOneRun) {
  const auto positions =
      service_area_of("area = [[10, 10], [10, 13], [12.5, 11]]\nspacing_km = 20").positions;
  const ItemOrder items(positions, 7);
  std::set<std::pair<std::size_t, std::size_t>> seen;
  std::vector<std::pair<double, double>> tiles;
  for (std::uint64_t index = 0; index < items.count(); ++index) {
    const Item item = items[index];
    ASSERT_LT(item.block, 7U);
    seen.emplace(item.position, item.block);
    const geo::LatLon point = positions.at(item.position).point;
    const std::pair tile{std::floor(point.lat_deg), std::floor(point.lon_deg)};
    if (tiles.empty() || tiles.back() != tile) tiles.push_back(tile);
  }
  EXPECT_EQ(seen.size(), 7 * positions.size());
  EXPECT_EQ(std::set(tiles.begin(), tiles.end()).size(), tiles.size());
}

}  // namespace
}  // namespace guardband::studies::coordination
