#include <gmock/gmock.h>

#include "guardband/geo/terrain.hpp"
#include "guardband/radio/propagation/p452.hpp"
#include "studies/monte_carlo/run.hpp"
#include "support/files.hpp"

namespace guardband::studies::monte_carlo {
namespace {

namespace p452 = radio::p452;
using ::testing::HasSubstr;

/// The path loss of the bare link in each snapshot, from 46 dBm that all fall in the victim's band.
std::vector<double> path_losses_db(const std::string& path, const Overrides& changes = {},
                                   core::Kernel kernel = core::Kernel::automatic) {
  std::vector<double> losses_db = samples_dbw(
      bare_link +
          Overrides{"victim.freq_mhz=24350", "path={polarisation_loss_db=0, " + path + "}"} +
          changes,
      kernel);
  for (double& loss_db : losses_db) loss_db = 16.0 - loss_db;
  return losses_db;
}

double not_exceeded(std::vector<double> values, double share) {
  std::ranges::sort(values);
  return values[static_cast<std::size_t>(share * static_cast<double>(values.size()))];
}

const Overrides many_snapshots{"snapshots=20000"};

TEST(Paths, SimpleTerrestrialHasSharcsClutterAtBothEnds) {
  // SHARC's values at 24.35 GHz, over 1 km and 600 m; and none below 250 m.
  const auto both_db = path_losses_db("model='simple-terrestrial'",
                                      many_snapshots + Overrides{"victim.x_m=1000.01"});
  EXPECT_NEAR(not_exceeded(both_db, 0.01) - bare_link_loss_db, 43.01, 1.0);
  EXPECT_NEAR(not_exceeded(both_db, 0.99) - bare_link_loss_db, 98.84, 1.0);
  const auto one_db =
      path_losses_db("model='simple-terrestrial'", many_snapshots + Overrides{"victim.x_m=600"});
  EXPECT_NEAR(not_exceeded(one_db, 0.5) - bare_link_loss_db - 20 * log10(0.6), 31.63, 0.2);
  EXPECT_NEAR(path_losses_db("model='simple-terrestrial'", {"victim.x_m=100"})[0],
              bare_link_loss_db - 20, 0.001);
}

TEST(Paths, TwoEndsThatAreDrawnApartAddTheirVariances) {
  // At long range P.2108-1 is normal, with a median of 33 dB and a sigma of 4 dB.
  const auto losses_db = path_losses_db("model='terrestrial', clutter_ends=2",
                                        many_snapshots + Overrides{"victim.x_m=10000"});
  const double spread_db = not_exceeded(losses_db, 0.8413) - not_exceeded(losses_db, 0.5);
  EXPECT_NEAR(not_exceeded(losses_db, 0.5) - bare_link_loss_db - 20, 66.0, 0.3);
  EXPECT_NEAR(spread_db, 4.0 * std::numbers::sqrt2, 0.2);
}

TEST(Paths, SimpleSatelliteNeverGainsFromClutter) {
  const Overrides overhead{"snapshots=2000", "victim.x_m=0", "victim.height_m=1006"};
  // At the zenith P.2108 is normal about zero, with a sigma of 0.6 dB.
  const auto losses_db = path_losses_db("model='simple-satellite'", overhead);
  EXPECT_NEAR(not_exceeded(losses_db, 0.0), bare_link_loss_db + 0.75, 0.001);
  EXPECT_NEAR(not_exceeded(losses_db, 0.8413), bare_link_loss_db + 1.35, 0.05);
  const auto some_db = path_losses_db("model='simple-satellite', cluttered_pct=20", overhead);
  EXPECT_NEAR(not_exceeded(some_db, 0.87), bare_link_loss_db + 0.75, 0.001);
  EXPECT_GT(not_exceeded(some_db, 0.93), bare_link_loss_db + 0.8);
}

TEST(Paths, RooftopAddsItsTermsForAStationIndoors) {
  const std::string model = "model='rooftop', shadowing=false, ";
  const Overrides at_40_ghz{"network.freq_mhz=40000", "victim.freq_mhz=40000"};
  // SHARC's published values: 162.28 dB over 1 km, and 24.4 dB through the wall at 60 %.
  EXPECT_NEAR(path_losses_db(model + "roof_edge=false, bs_entry_pct=60", at_40_ghz)[0],
              162.28 + 24.4, 0.06);
  EXPECT_NEAR(path_losses_db(model + "roof_edge=false, bs_entry_loss_db=35", at_40_ghz)[0], 197.28,
              0.01);
  const Overrides two_floors_up = at_40_ghz + Overrides{"victim.x_m=19.596", "victim.height_m=10"};
  EXPECT_NEAR(path_losses_db(model + "mount='roof'", two_floors_up)[0], 90.51 + 100, 0.01);
  EXPECT_EQ(path_losses_db(model + "own_building=false", two_floors_up)[0], HUGE_VAL);
}

const p452::Model model_at_24_ghz({.freq_ghz = 24.35});

TEST(Paths, LevelP452IsTheModelItselfAtAnyDistance) {
  for (const double distance_m : {30.0, 900.0, 17'000.0, 21'000.0, 60'000.0, 400'000.0}) {
    const auto steps = static_cast<int>(geo::count_steps(distance_m / 1000.0, 90.0));
    const p452::Path path = model_at_24_ghz.path(p452::flat_profile(distance_m / 1000.0, steps),
                                                 {{6.0}, {6.0}, {45.0, 325.0}, 50.0});
    const Overrides place{"victim.x_m=" + std::to_string(distance_m), "topology.earth=flat"};
    EXPECT_NEAR(path_losses_db("model='P.452', lat_deg=50, time_pct=1", place)[0],
                path.loss_db({1.0}), 0.02)
        << distance_m;
    if (distance_m != 60'000.0) continue;
    const auto drawn_db =
        path_losses_db("model='P.452', lat_deg=50, time_pct='random'", place + many_snapshots);
    EXPECT_GT(not_exceeded(drawn_db, 0.2), path.loss_db({9.5}));
    EXPECT_LT(not_exceeded(drawn_db, 0.2), path.loss_db({10.5}));
  }
}

using PathsOverTerrain = testing::WithSharedData;

TEST_F(PathsOverTerrain, IsP452OnTheProfileBetweenTheEnds) {
  const std::string source = "source='" + testing::shared_path("terrain/new-mexico").string() + "'";
  const geo::Profile profile = geo::Terrain(job::Section::from_toml(geo::Terrain::keys(), source))
                                   .profile({35.15, -107.80}, {35.33, -107.45});
  const double expected_db =
      model_at_24_ghz.path(profile, {{6.0}, {20.0}, {45.0, 325.0}, 35.24}).loss_db({1.0});
  const double level_db = model_at_24_ghz
                              .path(p452::flat_profile(profile.distance_km.back()),
                                    {{6.0}, {20.0}, {45.0, 325.0}, 35.24})
                              .loss_db({1.0});
  ASSERT_GT(expected_db, level_db + 30.0);  // Mount Taylor stands between them.
  const Overrides place{"topology.lat_deg=35.15", "topology.lon_deg=-107.80",
                        "victim.lat_deg=35.33", "victim.lon_deg=-107.45", "victim.height_m=20"};
  const std::string path = "model='P.452', time_pct=1, terrain={" + source + "}";
  EXPECT_NEAR(path_losses_db(path, place)[0], expected_db, 0.01);

  const Overrides users = place + Overrides{"network.link=uplink", "snapshots=200"};
  const auto vector_db = path_losses_db(path, users);
  EXPECT_THAT(vector_db, ::testing::Pointwise(::testing::DoubleNear(0.01),
                                              path_losses_db(path, users, core::Kernel::scalar)));
}

TEST(Paths, EveryModelIsTheSameOnTheVectorPath) {
  const Overrides dish{
      "snapshots=150",
      "network.link=tdd",
      "topology.intersite_m=700",
      "topology.hotspots_per_cell=1",
      "ue.indoor_pct=50",
      ("victim={kind='earth-station', freq_mhz=24350, bandwidth_mhz=200, noise_temp_k=200, "
       "height_m=30, placing='ring', max_distance_m=2000, antenna={pattern='omni'}}")};
  for (const std::string path :
       {"model='terrestrial', clutter_ends=2", "model='simple-terrestrial'", "model='rooftop'",
        "model='rooftop', mount='wall'",
        "model='P.452', lat_deg=0, time_pct='random', clutter='P.2108'",
        "model='simple-satellite', clutter_edition=2, clutter_height_m=15"}) {
    const Overrides job = dish + Overrides{"path={" + path + "}"};
    EXPECT_THAT(samples_dbw(job), ::testing::Pointwise(::testing::DoubleNear(0.01),
                                                       samples_dbw(job, core::Kernel::scalar)))
        << path;
  }
}

TEST(Paths, GroundModelsRefuseASatellite) {
  EXPECT_THAT(main_error({"path={model='P.452', time_pct=1}"}), HasSubstr("on or near the ground"));
  EXPECT_THAT(main_error({"path={model='rooftop'}"}), HasSubstr("within the same city"));
  EXPECT_THAT(
      main_error(bare_link + Overrides{"path={model='P.452', time_pct=1, terrain={step_m=30}}"}),
      HasSubstr("topology.lat_deg"));
}

}  // namespace
}  // namespace guardband::studies::monte_carlo
