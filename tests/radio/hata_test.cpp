#include "guardband/radio/propagation/hata.hpp"

#include <gtest/gtest.h>

namespace guardband::radio::hata {
namespace {

double median_db(const Conditions& conditions, double distance_km, double tx_m, double rx_m) {
  return median_loss_db(link_of(1000.0 * distance_km, tx_m, rx_m), Model(conditions));
}

// These were worked out from the formulas apart from this code. None is published.
TEST(Hata, GivesTheWorkedMedians) {
  EXPECT_NEAR(median_db({900}, 1, 30, 1.5), 126.571, 5e-4);
  EXPECT_NEAR(median_db({900, Environment::suburban}, 1, 30, 1.5), 116.629, 5e-4);
  EXPECT_NEAR(median_db({900, Environment::open}, 1, 30, 1.5), 98.065, 5e-4);
  EXPECT_NEAR(median_db({900}, 0.02, 30, 1.5), 62.321, 5e-4);
  EXPECT_NEAR(median_db({900}, 0.07, 30, 1.5), 81.211, 5e-4);
  EXPECT_NEAR(median_db({900, Environment::open}, 0.1, 30, 1.5), 71.824, 5e-4);
  EXPECT_NEAR(median_db({868}, 0.2, 1.5, 1.5), 127.560, 5e-4);
  EXPECT_NEAR(median_db({.freq_mhz = 868, .is_short_range = true}, 0.2, 1.5, 1.5), 101.525, 5e-4);
  EXPECT_NEAR(median_db({100}, 40, 100, 12), 134.635, 5e-4);
  EXPECT_NEAR(median_db({1800}, 5, 20, 1.5), 164.340, 5e-4);
  EXPECT_NEAR(median_db({2600}, 2, 40, 1.5), 147.504, 5e-4);
}

TEST(Hata, TakesTheHigherEndForTheBaseAndALowOneAtOneMetre) {
  EXPECT_NEAR(median_db({900}, 1, 1.5, 30), 126.571, 5e-4);
  // Half a metre less is 0.5 (1.1 log 900 - 0.7) = 1.275 dB more.
  EXPECT_NEAR(median_db({900}, 1, 30, 0.2), 127.846, 1e-3);
}

TEST(Hata, StepsAt1500Mhz) {
  EXPECT_NEAR(median_db({1500.001}, 1, 30, 1.5) - median_db({1500}, 1, 30, 1.5), 1.2, 0.05);
}

TEST(Hata, ShadowingPeaksFrom100To200Metres) {
  const Model above({900});
  const Model below({.freq_mhz = 900, .is_below_roofs = true});
  const std::vector<std::array<double, 3>> rows{{10, 3.5, 3.5}, {40, 3.5, 3.5}, {70, 7.75, 10.25},
                                                {100, 12, 17},  {200, 12, 17},  {400, 10.5, 13},
                                                {600, 9, 9},    {50'000, 9, 9}};
  for (const auto& [ground_m, above_db, below_db] : rows) {
    EXPECT_NEAR(shadowing_db(ground_m, 0.0, above), above_db, 1e-9) << ground_m;
    EXPECT_NEAR(shadowing_db(ground_m, 0.0, below), below_db, 1e-9) << ground_m;
  }
  EXPECT_NEAR(shadowing_db(150.0, 1.0, above), 13.0, 1e-9);
  EXPECT_NEAR(shadowing_db(1000.0, 2.0, above), std::sqrt(181.0), 1e-9);
}

}  // namespace
}  // namespace guardband::radio::hata
