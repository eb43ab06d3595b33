#include "studies/gso_arc/compass.hpp"

#include <gtest/gtest.h>

namespace guardband::studies::gso_arc {
namespace {

using Runs = std::vector<AzimuthInterval>;

TEST(Compass, JoinsAcrossNorthOnAClosedGrid) {
  const Compass compass({0, 60, 120, 180, 240, 300, 360});
  EXPECT_EQ(compass.intervals({true, true, false, true, false, true, true}),
            (Runs{{180, 180}, {300, 60}}));
  EXPECT_EQ(compass.intervals(std::vector(7, true)), (Runs{{0, 300}}));
  EXPECT_EQ(compass.intervals(std::vector(7, false)), Runs{});
}

TEST(Compass, DoesNotJoinAcrossAHole) {
  EXPECT_EQ(Compass({0, 60, 120, 180}).intervals({true, false, true, true}),
            (Runs{{0, 0}, {120, 180}}));
  EXPECT_EQ(Compass({20, 10, 0, -10}).intervals(std::vector(4, true)), (Runs{{350, 20}}));
  EXPECT_EQ(Compass({45}).intervals({true}), (Runs{{45, 45}}));
}

}  // namespace
}  // namespace guardband::studies::gso_arc
