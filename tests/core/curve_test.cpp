#include "guardband/core/curve.hpp"

#include <gtest/gtest.h>

#include <numbers>

namespace guardband::core {
namespace {

const Curve slope_then_step({{0.0, 0.0}, {10.0, -10.0}, {10.0, -30.0}});

TEST(Curve, IsStraightBetweenItsPointsAndLevelBeyond) {
  EXPECT_EQ(slope_then_step.level_db(-5.0), 0.0);
  EXPECT_DOUBLE_EQ(slope_then_step.level_db(2.5), -2.5);
  EXPECT_EQ(slope_then_step.level_db(10.0), -30.0);
  EXPECT_EQ(slope_then_step.level_db(1e9), -30.0);
}

TEST(Curve, IntegratesThePowerRatio) {
  // The integral of 10^(-x/10) from 0 to 10 is 9 / ln 10.
  EXPECT_NEAR(slope_then_step.integral(-2.0, 110.0), 2.0 + 9.0 / std::numbers::ln10 + 0.1, 1e-12);
  EXPECT_EQ(slope_then_step.integral(5.0, 4.0), 0.0);
}

}  // namespace
}  // namespace guardband::core
