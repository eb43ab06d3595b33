#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "guardband/geo/terrain.hpp"
#include "guardband/radio/propagation/p452/sweep.hpp"
#include "support/files.hpp"
#include "support/random_terrain.hpp"

namespace guardband::radio::p452 {
namespace {

using testing::add_zones_and_cover;
using testing::random_terrain;
using testing::SweepDraws;

Terminal random_terminal(SweepDraws& draw) {
  Terminal terminal{.height_m = draw.log_between(0.5, 1500), .gain_dbi = draw.between(-10, 45)};
  if (draw.chance(0.4)) {
    terminal.clutter_height_m = draw.between(4, 35);
    terminal.clutter_distance_km = std::array{0.0, 0.02, 0.025, 0.05, 0.1}[draw.below(5)];
  }
  return terminal;
}

/// What sweep.hpp promises of the vector kernel.
constexpr double single_precision_db = 0.005;

void expect_sweep_matches_paths(SweepDraws& draw, Profile profile, int trial) {
  add_zones_and_cover(draw, profile);
  const Model model({.edition = static_cast<Edition>(16 + trial % 3),
                     .freq_ghz = draw.log_between(0.1, 50),
                     .polarisation = static_cast<Polarisation>(draw.below(2))});
  std::vector<double> mid_lat_deg;
  const double lat_deg = draw.between(-80, 80);
  for (const double distance_km : profile.distance_km) {
    mid_lat_deg.push_back(lat_deg + distance_km / 250.0);
  }
  const Radial radial{
      profile,
      {random_terminal(draw),
       random_terminal(draw),
       {draw.between(0, 150), draw.between(250, 400)}},
      mid_lat_deg,
      [](double elevation_deg) { return 30.0 * std::exp(-square(elevation_deg - 1.0)); }};
  const std::array<TimeShare, 4> times{
      {{50.0}, {0.001}, {draw.log_between(0.001, 50)}, {draw.log_between(0.05, 20), true}}};

  RadialLosses plain;
  sweep_path_by_path(model, radial, times, plain);
  for (const core::Kernel kernel : {core::Kernel::automatic, core::Kernel::scalar}) {
    RadialLosses fast;
    sweep(model, radial, times, kernel, fast);
    for (std::size_t sample = 1; sample < profile.distance_km.size(); ++sample) {
      ASSERT_NEAR(fast.tx_gain_dbi[sample], plain.tx_gain_dbi[sample], 1e-6);
      for (std::size_t time = 0; time < times.size(); ++time) {
        ASSERT_NEAR(fast.loss_db[time][sample], plain.loss_db[time][sample],
                    kernel == core::Kernel::scalar ? 1e-4 : single_precision_db)
            << "trial " << trial << ", sample " << sample << ", " << times[time].pct << " %";
      }
    }
  }
}

TEST(P452Sweep, EqualsThePlainCalculationOverRandomTerrain) {
  for (int trial = 0; trial < 900 && !HasFatalFailure(); ++trial) {
    SweepDraws draw(trial);
    expect_sweep_matches_paths(draw, random_terrain(draw), trial);
  }
}

/// Its hulls are long, and its horizons leap: hills of all sizes, between stretches of plain.
TEST(P452Sweep, EqualsThePlainCalculationOverLongRadials) {
  for (int trial = 0; trial < 30 && !HasFatalFailure(); ++trial) {
    SweepDraws draw(2000 + trial);
    Profile profile = flat_profile(draw.log_between(10, 600), 1500 + draw.below(16));
    for (int hill = 0; hill < 40; ++hill) {
      const double centre = draw.between(0, 1500);
      const double width = draw.log_between(1, 100);
      const double height_m = draw.log_between(0.1, 300);
      for (std::size_t i = 0; i < profile.height_m.size(); ++i) {
        profile.height_m[i] +=
            height_m * std::max(1.0 - square((static_cast<double>(i) - centre) / width), 0.0);
      }
    }
    expect_sweep_matches_paths(draw, profile, trial);
  }
}

using P452SweepOverRealTerrain = testing::WithSharedData;

TEST_F(P452SweepOverRealTerrain, EqualsThePlainCalculation) {
  for (const auto& [folder, centre] : {std::pair{"terrain/new-mexico", geo::LatLon{35.2, -107.6}},
                                       {"terrain/california", geo::LatLon{38.0, -121.0}}}) {
    const geo::Terrain terrain(job::Section::from_settings(
        geo::Terrain::keys(), {{"source", testing::shared_path(folder).string(), {}}}));
    for (int trial = 0; trial < 24 && !HasFatalFailure(); ++trial) {
      SweepDraws draw(1000 + trial);
      const geo::LatLon from =
          geo::destination(centre, {draw.between(0, 50), draw.between(0, 360)});
      Profile profile;
      terrain.sample({from, {draw.between(20, 110), draw.between(0, 360)}, 900}, profile);
      expect_sweep_matches_paths(draw, profile, trial);
    }
  }
}

}  // namespace
}  // namespace guardband::radio::p452
