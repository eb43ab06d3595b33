#include <gtest/gtest.h>

#include <cmath>

#include "scene/sources/airport/layout.hpp"
#include "scene/sources/airport/steered_sectors.hpp"

namespace guardband::scene {
namespace {

TEST(AirportLayout, GridHasTheDensityOfHexagonsAndKeepsOffTheRunway) {
  const AirportLayout layout(
      job::Section::from_toml(SteeredSectors::keys(),
                              "network = { intersite_m = 400, extent_m = 1000 }"),
      {}, 45.0, 1300.0);
  // From x = -2000 to 4000 and 2000 wide, less 4800 by 300.
  const double expected =
      3.0 * (6000.0 * 2000.0 - 4800.0 * 300.0) / (400.0 * 400.0 * std::sqrt(0.75));
  double count = 0.0;
  for (std::uint64_t trial = 0; trial < 400; ++trial) {
    core::RandomSequence random({1, "grid"}, trial);
    const std::vector<BaseStation> stations = layout.draw_stations(random);
    count += static_cast<double>(stations.size());
    double nearest_m = INFINITY;
    for (const BaseStation& station : stations) {
      ASSERT_FALSE(std::abs(station.place_m[1]) < 150.0 &&
                   std::abs(station.place_m[0] - 1500.0) < 2400.0);
      if (station.place_m[1] == stations[0].place_m[1]) continue;
      nearest_m = min(nearest_m, std::hypot(station.place_m[0] - stations[0].place_m[0],
                                            station.place_m[1] - stations[0].place_m[1]));
    }
    ASSERT_NEAR(nearest_m, 400.0, 1e-6);
  }
  EXPECT_NEAR(count / 400.0 / expected, 1.0, 0.02);
}

}  // namespace
}  // namespace guardband::scene
