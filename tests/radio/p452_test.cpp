#include "guardband/radio/propagation/p452.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "guardband/radio/propagation/p452/keys.hpp"
#include "guardband/radio/propagation/p676.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::radio::p452 {
namespace {

Link masts(double tx_m, double rx_m) { return {{tx_m}, {rx_m}, {45.0, 325.0}, 45.0}; }

TEST(P452, FreeSpaceTermTakesTheSlantDistanceFromEdition17) {
  const auto free_space_db = [](Edition edition) {
    return Model({edition, 3.5}).path(flat_profile(0.1), masts(300, 1)).terms.free_space_db;
  };
  EXPECT_NEAR(free_space_db(Edition::p452_16), 83.38, 0.005);
  EXPECT_NEAR(free_space_db(Edition::p452_17), 93.26, 0.005);
  EXPECT_NEAR(free_space_db(Edition::p452_18), 93.26, 0.005);
}

TEST(P452, SeaPartsTheRunsOfLand) {
  // 10 km of land, the last 2 coastal; 20 km of sea; 5 km of land.
  const Profile profile{{0, 7.5, 8.5, 9.5, 10.5, 29.5, 30.5, 35},
                        std::vector(8, 0.0),
                        {},
                        {Zone::inland, Zone::inland, Zone::coastal, Zone::coastal, Zone::sea,
                         Zone::sea, Zone::inland, Zone::inland}};
  const Geometry<double> path = Model({.freq_ghz = 2}).path(profile, masts(10, 10)).geometry;
  EXPECT_DOUBLE_EQ(path.land_run_km, 10.0);
  EXPECT_DOUBLE_EQ(path.inland_run_km, 8.0);
  EXPECT_DOUBLE_EQ(path.sea_fraction, 20.0 / 35.0);
  EXPECT_DOUBLE_EQ(path.tx_coast_km, 10.0);
  EXPECT_DOUBLE_EQ(path.rx_coast_km, 5.0);
}

TEST(P452, ShortPathsHaveTheLossOfFreeSpace) {
  for (const Edition edition : {Edition::p452_16, Edition::p452_17, Edition::p452_18}) {
    for (const double length_km : {0.0, 0.0004, 0.03, 0.1}) {
      const double expected_db = (edition == Edition::p452_16 ? 92.5 : 92.4) +
                                 20.0 * std::log10(3.5 * std::max(length_km, 0.001));
      const Path path = Model({edition, 3.5}).path(flat_profile(length_km, 1), masts(10, 10));
      EXPECT_NEAR(path.loss_db({50}), expected_db, 0.01) << length_km;
    }
  }
}

TEST(P452, ResamplingKeepsASummit) {
  const Path path = Model({.freq_ghz = 1}).path({{0, 3, 10}, {0, 200, 0}}, masts(10, 10));
  EXPECT_DOUBLE_EQ(path.geometry.tx_horizon_km, 3.0);
  EXPECT_NEAR(path.geometry.roughness_m, 200.0, 1e-9);
}

TEST(P452, ClutterShortensACoarseProfileByItsDistanceAlone) {
  Link link = masts(10, 10);
  link.tx.clutter_height_m = 25;
  link.tx.clutter_distance_km = 0.02;
  const Model model({Edition::p452_17, 2});
  EXPECT_DOUBLE_EQ(model.path(flat_profile(10, 1), link).geometry.length_km, 9.98);
  EXPECT_EQ(model.path(flat_profile(0.01, 1), link).setting.clutter_db, 0.0);
}

TEST(P452, GasesOverAnyShareOfSeaAreThoseOfP676) {
  for (const double freq_ghz : {0.1, 22.235, 29.0, 50.0}) {
    const Constants constants({.freq_ghz = freq_ghz});
    for (const double sea : {0.1, 0.37, 0.9}) {
      EXPECT_NEAR(gas_db_km(sea, constants),
                  specific_attenuation(freq_ghz, 1013, 288.15, 7.5 + 2.5 * sea).total_db_km(),
                  1e-9);
    }
  }
}

TEST(P452, WorstMonthFollowsEquation1) {
  // At 45 degrees G_L is the root of 1.1; on the equator, of 2.1; at a pole, of 0.1.
  EXPECT_NEAR(annual_pct(1.0, 45.0, 0.0), std::pow(std::sqrt(1.1) / 2.77971, 1 / 0.816), 1e-6);
  EXPECT_NEAR(annual_pct(1.0, 0.0, 1.0), std::pow(std::sqrt(2.1) / 4.26580, 1 / 0.894), 1e-6);
  EXPECT_DOUBLE_EQ(annual_pct(0.12, -90.0, 0.0), 0.01);
  const Path path = Model({.freq_ghz = 6}).path(flat_profile(150), masts(30, 30));
  EXPECT_DOUBLE_EQ(path.loss_db({1.0, true}), path.loss_db({annual_pct(1.0, 45.0, 0.0)}));
}

TEST(P452, MountainsAtHighFrequenciesOverflowNothing) {
  const Path path = Model({.freq_ghz = 50})
                        .path({{0, 0.1, 400, 799.9, 800}, {0, 900, 8000, 900, 0}}, masts(2, 2));
  EXPECT_GT(path.losses({20}).ducting_db, 1774.0);
  EXPECT_TRUE(std::isfinite(path.loss_db({20})));
}

std::string sloping_map(int rows) {
  std::string text;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column <= 240; ++column)
      text += fmt::format(" {}", 0.5 * row + 0.25 * column);
    text += "\r\n";
  }
  return text;
}

TEST(P452, ReadsTheItuRefractivityMaps) {
  testing::ScratchFolder folder;
  const auto maps = [&](const std::string& text) {
    return RefractivityMaps(job::Section::from_settings(
        climate_keys(), {{"delta_n", folder.write("DN50.TXT", text).string(), {}}}));
  };
  const RefractivityMaps sloping = maps(sloping_map(121));
  EXPECT_NEAR(sloping.at({35.2, -107.0}).delta_n, 0.5 * 54.8 / 1.5 + 0.25 * 253.0 / 1.5, 1e-9);
  EXPECT_NEAR(sloping.at({-90.0, 0.0}).delta_n, 60.0, 1e-9);
  EXPECT_THAT(testing::input_error_of([&] { return maps(sloping_map(120)); }),
              ::testing::HasSubstr("121 rows, not 120"));
  EXPECT_THAT(testing::input_error_of([&] { return maps(sloping_map(2) + "40 x"); }),
              ::testing::HasSubstr("DN50.TXT:3: \"x\" is not a number"));
}

}  // namespace
}  // namespace guardband::radio::p452
