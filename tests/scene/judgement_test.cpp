#include "scene/judgement.hpp"

#include <gtest/gtest.h>

namespace guardband::scene {
namespace {

/// Of a million million samples that are all at 0 dBW.
std::string verdict_of(double limit_dbw, double exceeded_pct) {
  constexpr std::uint64_t count = 1'000'000'000'000;
  const core::Histogram levels(0, {count}, 0);
  return judge({.limit = limit_dbw, .exceeded_pct = exceeded_pct}, {levels, 0.0, count, count})
      .verdict;
}

TEST(Judgement, AShareBelowWhatTheDrawsResolveCanBeExceededButNotMet) {
  EXPECT_EQ(verdict_of(1.0, 1e-4), "met");
  EXPECT_EQ(verdict_of(1.0, 1e-7), "undecided");
  EXPECT_EQ(verdict_of(-1.0, 1e-7), "exceeded");
}

}  // namespace
}  // namespace guardband::scene
