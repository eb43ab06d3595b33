#include "studies/coordination/item_order.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "scene/motion/service_area.hpp"

namespace guardband::studies::coordination {
namespace {

TEST(ItemOrder, VisitsEveryBlockOnceAndEachTileInOneRun) {
  const auto positions =
      scene::read_service_area(
          job::Section::from_toml(scene::service_area_keys(),
                                  "area = [[10, 10], [10, 13], [12.5, 11]]\nspacing_km = 20"))
          .positions;
  const ItemOrder items(scene::ServiceArea{{}, positions}.points(), 7);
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
