#include "guardband/radio/propagation/p1812.hpp"

#include <gtest/gtest.h>

#include <array>
#include <map>

#include "guardband/geo/profile_file.hpp"
#include "guardband/geo/terrain.hpp"
#include "support/random_terrain.hpp"
#include "support/reference.hpp"

namespace guardband::radio::p1812 {
namespace {

using geo::Profile;
using geo::Zone;
using p452::Polarisation;
using testing::SweepDraws;

using P1812Reference = testing::WithSharedData;

void expect_reference_row(const testing::ReferenceRow& row, const Profile& profile) {
  const Model model(row["freq_mhz"] / 1000.0, row.text("polarisation") == "vertical"
                                                  ? Polarisation::vertical
                                                  : Polarisation::horizontal);
  const Path path =
      model.path(profile, {{.height_m = row["tx_height_m"], .coast_km = row["tx_coast_km"]},
                           {.height_m = row["rx_height_m"], .coast_km = row["rx_coast_km"]},
                           {row["delta_n"], row["n0"]},
                           row["lat_deg"]});
  const p452::Losses<double> median = path.losses(row["time_pct"]);
  const double loss_db =
      basic_loss_db(median, row["location_sigma_db"] * location_deviate(row["location_pct"]));
  const p452::Geometry<double>& shape = path.geometry;
  const std::map<std::string, double> terms{
      {"dlt", shape.tx_horizon_km},
      {"dlr", shape.rx_horizon_km},
      {"theta", path.terms.angular_mrad},
      {"omega", shape.sea_fraction},
      {"b0", p452::ten_to(path.terms.log10_beta0_pct)},
      {"hstd", shape.tx_smooth_m},
      {"hsrd", shape.rx_smooth_m},
      {"hm", shape.roughness_m},
      {"Fj", path.terms.sight_weight},
      {"Fk", path.terms.short_weight},
      {"Lbfs", path.terms.free_space_db},
      {"Lb0p", median.sight_db},
      {"Ld50", path.terms.median_diffraction_db},
      {"Ldb", path.terms.beta_diffraction_db},
      {"Ldp", median.diffraction_db},
      {"Lba", median.ducting_db},
      {"Lbs", median.scatter_db},
      {"Lbc", median.total_db},
      {"loss_db", loss_db},
      {"Ep_1kW", field_strength_dbuv_m(loss_db, model.freq_ghz())}};
  for (const auto& [symbol, value] : terms)
    EXPECT_NEAR(value, row[symbol], 1e-5) << symbol << " in " << row;
}

TEST_F(P1812Reference, HasEveryTermOfEveryRow) {
  std::map<std::string, Profile> profiles;
  for (const auto& [file, count] : {std::pair{"cases.csv", 42U}, {"computed.csv", 400U}}) {
    const auto rows = testing::reference_rows(std::string("p1812/") + file);
    EXPECT_EQ(rows.size(), count);
    for (const testing::ReferenceRow& row : rows) {
      Profile& profile = profiles[row.text("profile")];
      if (profile.height_m.empty()) {
        profile = geo::read_profile(
            testing::shared_path("reference/p1812/profiles/" + row.text("profile") + ".csv"));
      }
      expect_reference_row(row, profile);
    }
  }
}

TEST(P1812Locations, SpreadShrinksAboveTheCoverAndIsNoneAtSea) {
  const Profile profile{
      {0, 1, 2}, {0, 0, 0}, {15, 0, 15}, {Zone::inland, Zone::coastal, Zone::sea}};
  // (0.52 + 0.024 * 2) * 100^0.28, by hand.
  constexpr double full_db = 2.06228;
  const LocationSpread spread = LocationSpread::over(100.0, 2.0);
  EXPECT_NEAR(spread.sigma_db_at(profile, 0, 14.0), full_db, 1e-5);
  EXPECT_NEAR(spread.sigma_db_at(profile, 0, 19.0), 0.6 * full_db, 1e-5);
  EXPECT_EQ(spread.sigma_db_at(profile, 0, 26.0), 0.0);
  EXPECT_NEAR(spread.sigma_db_at(profile, 1, 1.5), 0.85 * full_db, 1e-5);
  EXPECT_EQ(spread.sigma_db_at(profile, 2, 1.5), 0.0);
  EXPECT_EQ(LocationSpread{5.5}.sigma_db_at(profile, 0, 100.0), 5.5);
  EXPECT_EQ(LocationSpread{5.5}.sigma_db_at(profile, 2, 1.5), 0.0);
}

TEST(P1812Locations, DeviateIsTheNormalQuantile) {
  // The Recommendation's approximation is right to 0.00054.
  EXPECT_NEAR(location_deviate(1.0), -2.32635, 0.00054);
  EXPECT_NEAR(location_deviate(50.0), 0.0, 1e-8);
  EXPECT_NEAR(location_deviate(95.0), 1.64485, 0.00054);
}

TEST(P1812, ATerminalAtSeaIsAtTheCoast) {
  const Model model(0.6, Polarisation::horizontal);
  p452::Link link{{.height_m = 20.0, .coast_km = 500.0},
                  {.height_m = 50.0, .coast_km = 500.0},
                  {45.0, 325.0},
                  50.0};
  Profile profile = p452::flat_profile(100.0, 10'000, Zone::sea);
  const double at_sea_db = model.path(profile, link).losses(1.0).ducting_db;
  profile.zones.back() = Zone::coastal;
  // Eq. (49) gives -3 dB at the coast for an antenna 50 m up.
  EXPECT_NEAR(model.path(profile, link).losses(1.0).ducting_db - at_sea_db, 3.0, 0.01);
}

void expect_sweep_matches_paths(SweepDraws& draw, Profile profile, int trial) {
  testing::add_zones_and_cover(draw, profile);
  const Model model(draw.log_between(0.03, 6), static_cast<Polarisation>(draw.below(2)));
  std::vector<double> mid_lat_deg;
  const double lat_deg = draw.between(-80, 76);
  for (const double distance_km : profile.distance_km)
    mid_lat_deg.push_back(lat_deg + distance_km / 250.0);
  const p452::Radial radial{
      profile,
      {{draw.log_between(1, 3000)},
       {draw.log_between(1, 3000)},
       {draw.between(0, 150), draw.between(250, 400)}},
      mid_lat_deg,
      [](double elevation_deg) { return 30.0 * std::exp(-square(elevation_deg - 1.0)); },
      [](double elevation_deg) { return -0.1 * elevation_deg; }};
  const std::array<p452::TimeShare, 3> times{{{50.0}, {1.0}, {draw.log_between(1, 50)}}};
  const RadialLocations locations{
      std::array{LocationSpread{}, LocationSpread{5.5},
                 LocationSpread::over(draw.log_between(10, 1000), model.freq_ghz())}[trial % 3],
      draw.between(1, 99), draw.chance(0.3)};

  p452::RadialLosses plain;
  model.sweep_path_by_path(radial, times, locations, plain);
  for (const core::Kernel kernel : {core::Kernel::automatic, core::Kernel::scalar}) {
    p452::RadialLosses fast;
    model.sweep(radial, times, locations, kernel, fast);
    for (std::size_t sample = 1; sample < profile.distance_km.size(); ++sample) {
      ASSERT_NEAR(fast.tx_gain_dbi[sample], plain.tx_gain_dbi[sample], 1e-6);
      ASSERT_NEAR(fast.rx_gain_dbi[sample], plain.rx_gain_dbi[sample], 1e-6);
      for (std::size_t time = 0; time < times.size(); ++time) {
        ASSERT_NEAR(fast.loss_db[time][sample], plain.loss_db[time][sample],
                    kernel == core::Kernel::scalar ? 1e-4 : 0.005)
            << "trial " << trial << ", sample " << sample << ", " << times[time].pct << " %";
      }
    }
  }
}

TEST(P1812Sweep, EqualsThePlainCalculationOverRandomTerrain) {
  for (int trial = 0; trial < 900 && !HasFatalFailure(); ++trial) {
    SweepDraws draw(1'812'000 + trial);
    expect_sweep_matches_paths(draw, testing::random_terrain(draw), trial);
  }
}

TEST(P1812Sweep, StaysOnItsSideOfTheKnifeEdgesStep) {
  const Model model(1.0, Polarisation::horizontal);
  const std::vector<double> mid_lat_deg(5, 50.0);
  const std::array<p452::TimeShare, 1> times{{{50.0}}};
  const auto loss_db = [&](double nu) {
    // One edge at the middle of 4 km, with a bulge of 500 * 2 * 2 / 6371 m: eq. (15).
    Profile profile = p452::flat_profile(4.0, 4);
    profile.height_m[2] = 100.0 - 2000.0 / 6371.0 + nu / std::sqrt(0.002 / 0.2998);
    p452::RadialLosses losses;
    model.sweep(
        {profile, {{100.0}, {100.0}, {0.0, 325.0}}, mid_lat_deg, [](double) { return 0.0; }}, times,
        {}, core::Kernel::automatic, losses);
    return losses.loss_db[0][4];
  };
  // Eq. (12) starts at 0.0040 dB, which eq. (21) makes 0.0107.
  EXPECT_NEAR(loss_db(-0.78 + 1e-9) - loss_db(-0.78 - 1e-9), 0.0107, 0.001);
}

TEST(P1812Sweep, KeepsTheDigitsOfALowAntennaOnHighGround) {
  // Over the smooth surface, a nu of this radial is 0.00002 from that step.
  constexpr int trial = 11'804;
  SweepDraws draw(1'812'000 + trial);
  expect_sweep_matches_paths(draw, testing::random_terrain(draw), trial);
}

using P1812SweepOverRealTerrain = testing::WithSharedData;

TEST_F(P1812SweepOverRealTerrain, EqualsThePlainCalculation) {
  const geo::Terrain terrain(job::Section::from_settings(
      geo::Terrain::keys(), {{"source", testing::shared_path("terrain/new-mexico").string(), {}}}));
  for (int trial = 0; trial < 24 && !HasFatalFailure(); ++trial) {
    SweepDraws draw(1812 + trial);
    const geo::LatLon from =
        geo::destination({35.2, -107.6}, {draw.between(0, 50), draw.between(0, 360)});
    Profile profile;
    terrain.sample({from, {draw.between(20, 110), draw.between(0, 360)}, 900}, profile);
    expect_sweep_matches_paths(draw, profile, trial);
  }
}

}  // namespace
}  // namespace guardband::radio::p1812
