#include "studies/separation/study.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "guardband/geo/terrain.hpp"
#include "guardband/radio/propagation/p452.hpp"
#include "support/errors.hpp"
#include "support/study.hpp"

namespace guardband::studies::separation {
namespace {

using ::testing::HasSubstr;
using Overrides = std::vector<std::string>;

/// One case of jobs/separation-NAME.toml.
results::Findings run_case(const std::string& name, const Overrides& overrides = {},
                           std::size_t case_index = 0) {
  job::Job job = testing::load_job(kind(), "jobs/separation-" + name + ".toml", overrides);
  engine::Partial partial;
  return testing::run_study(*testing::read_case(kind(), job, case_index), partial);
}

double value(const results::Findings& findings, std::string_view table, std::string_view column) {
  return findings.table(table).column(column).numbers.at(0);
}

double distance_km(const std::string& name, const Overrides& overrides) {
  return value(run_case(name, overrides), "distances", "distance_km");
}

// Anatel (2020), tables 2, 4 and 7. tests/system/test_separation.py compares all the other cells.
TEST(Separation, SampleCellsOfThePaper) {
  EXPECT_NEAR(distance_km("emissions", {}) / 122.140, 1.006, 0.001);
  EXPECT_NEAR(distance_km("emissions",
                          {"interferer.margin_db=6", "victim.gain_dbi=-4", "path.clutter=urban"}),
              4.184, 0.005);
  EXPECT_NEAR(distance_km("emissions", {"interferer.margin_db=6", "victim.gain_dbi=-4",
                                        "interferer.emission_dbm_mhz=-52", "victim.inr_db=-10",
                                        "path.clutter=suburban"}),
              0.090, 0.001);
  EXPECT_NEAR(distance_km("blocking", {"victim.filter=none"}) / 16.10, 1.006, 0.001);
  EXPECT_NEAR(
      distance_km("blocking", {"victim.max_input_dbm=-60", "interferer.guard_mhz=20"}) / 3.075, 1.0,
      0.06);
}

TEST(Separation, EnhancedFilterIsNotSpecifiedCloseIn) {
  const results::Findings findings = run_case("table-8", {"interferer.guard_mhz=19.9"});
  EXPECT_TRUE(std::isnan(value(findings, "distances", "distance_km")));
  EXPECT_EQ(findings.table("distances").column("note").texts[0], "not specified");
  EXPECT_NEAR(value(run_case("table-8", {"interferer.guard_mhz=20"}), "distances", "irf_db"), 60,
              1e-9);
}

TEST(Separation, ShadowingShiftsTheLossByItsDeviation) {
  EXPECT_NEAR(distance_km("emissions", {"path.clutter=suburban", "path.location_pct=15.8655"}) /
                  distance_km("emissions", {"path.clutter=suburban"}),
              std::pow(10.0, 8.0 / 20.0), 1e-4);
}

TEST(Separation, GainFromElevationAndPattern) {
  const auto gain_dbi = [](const Overrides& overrides) {
    return value(run_case("requirements", overrides), "distances", "victim_gain_dbi");
  };
  EXPECT_NEAR(gain_dbi({"victim.elevation_deg=10"}), 32.0 - 25.0, 1e-9);
  // cos 30 cos 30 = cos 41.41
  EXPECT_NEAR(gain_dbi({"victim.azimuth_offset_deg=30"}), 32.0 - 25.0 * std::log10(41.4096), 1e-4);
  EXPECT_NEAR(gain_dbi({"victim.azimuth_offset_deg=180"}), -10.0, 1e-9);
  EXPECT_NEAR(gain_dbi({"victim.elevation_deg=10", "victim.antenna.pattern=S.580",
                        "victim.antenna.diameter_m=9"}),
              29.0 - 25.0, 1e-9);
}

TEST(Separation, P452DistanceIsWhereItsLossIsMet) {
  const results::Findings findings = run_case("emissions", {"path.model=P.452", "path.time_pct=1"});
  const double found_km = value(findings, "distances", "distance_km");
  const radio::p452::Link link{
      .tx = {.height_m = 30.0, .gain_dbi = value(findings, "budget", "tx_gain_dbi")},
      .rx = {.height_m = 6.0, .gain_dbi = value(findings, "budget", "rx_gain_dbi")},
      .refractivity = {45.0, 325.0},
      .lat_deg = 45};
  const auto loss_db = [&](double length_km) {
    const auto steps = static_cast<int>(geo::count_steps(length_km, 90.0));
    return radio::p452::Model({.freq_ghz = 3.7})
        .path(radio::p452::flat_profile(length_km, steps), link)
        .loss_db({1.0});
  };
  // The loss takes a small step wherever the profile gains a sample.
  const double needed_db = value(findings, "distances", "path_loss_db");
  EXPECT_GT(loss_db(found_km + 1e-6), needed_db);
  EXPECT_LT(loss_db(found_km - 1e-6), needed_db);
  // For most of the time the Earth's bulge adds loss soon after the radio horizon, at 33 km.
  const double usual_km = distance_km("emissions", {"path.model=P.452", "path.time_pct=50"});
  EXPECT_GT(usual_km, 20.0);
  EXPECT_LT(usual_km, 40.0);
  EXPECT_GT(found_km, usual_km);
}

TEST(Separation, CarriersAddUpAtTheLnb) {
  EXPECT_NEAR(distance_km("blocking", {"victim.filter=none", "carrier=[{},{},{}]"}) /
                  distance_km("blocking", {"victim.filter=none"}),
              2.0, 1e-9);
  // Two adjoining halves are the whole.
  EXPECT_NEAR(distance_km("blocking", {"interferer.bandwidth_mhz=15", "carrier=[{}]",
                                       "interferer.eirp_dbm=69.9897"}) /
                  distance_km("blocking", {"interferer.bandwidth_mhz=30"}),
              1.0, 1e-6);
}

TEST(Separation, RequirementsLeadBackToTheDistance) {
  const auto setting = [](const std::string& key, const results::Findings& findings,
                          std::string_view column) {
    return key + "=" + std::to_string(value(findings, "requirements", column));
  };
  const results::Findings emission = run_case("emissions", {"target.distance_km=2"});
  EXPECT_NEAR(distance_km("emissions", {setting("interferer.emission_dbm_mhz", emission,
                                                "max_emission_dbm_mhz")}),
              2.0, 1e-5);
  const results::Findings blocking = run_case("blocking", {"target.distance_km=0.5"});
  EXPECT_NEAR(distance_km("blocking", {setting("interferer.guard_mhz", blocking, "min_guard_mhz")}),
              0.5, 1e-5);
  EXPECT_NEAR(distance_km("blocking", {setting("interferer.eirp_dbm", blocking, "max_eirp_dbm")}),
              0.5, 1e-5);
  EXPECT_NEAR(value(blocking, "requirements", "min_irf_db"), 20.0 * std::log10(16.2 / 0.5), 0.01);
}

TEST(Separation, NamesTheFilterWithTheLeastLossThatIsEnough) {
  const auto filter = [](const std::string& target_km) {
    return run_case("blocking", {"interferer.guard_mhz=20", "target.distance_km=" + target_km})
        .table("requirements")
        .column("filter")
        .texts[0];
  };
  EXPECT_EQ(filter("20"), "none");
  EXPECT_EQ(filter("2"), "waveguide-standard");
  EXPECT_EQ(filter("0.02"), "waveguide-enhanced");
  EXPECT_THAT(filter("0.01"), HasSubstr("no built-in"));
}

TEST(Separation, GOverTOfTable10) {
  const std::array paper_db{0.0, -1.83, -3.98, -0.13, -1.93, -4.05, -0.80, -2.43, -4.43};
  for (std::size_t i = 0; i < paper_db.size(); ++i) {
    EXPECT_NEAR(value(run_case("table-10", {}, i), "g_over_t", "change_db"), paper_db[i], 0.01);
  }
}

TEST(Separation, StackedMarginsOfAnnexA) {
  const results::Findings findings = run_case("annex-a");
  EXPECT_NEAR(value(findings, "margins", "each_pct"), 84.13, 0.01);
  EXPECT_NEAR(value(findings, "margins", "together_pct"), 95.84, 0.01);
  EXPECT_NEAR(value(run_case("annex-a", {"margins.std_db=[3,4]"}), "margins", "together_pct"),
              91.92, 0.01);
}

TEST(Separation, ResidualPowerOfAnnexB) {
  const results::Findings findings = run_case("annex-b");
  EXPECT_NEAR(value(findings, "distances", "residual_99_mhz"), 33.0, 2.0);
  const results::Table& residual = findings.table("residual");
  EXPECT_NEAR(residual.column("residual_dbm_mhz").numbers[0], 73.0 - 20.0 - 1.4, 1e-9);
  EXPECT_NEAR(residual.column("cumulative_pct").numbers.back(), 100.0, 1e-9);
}

TEST(Separation, NoiseFloorOfAnnexC) {
  EXPECT_EQ(value(run_case("annex-c", {}, 0), "noise_floor", "distance_km"), 0.0);
  const results::Findings band_43 = run_case("annex-c", {}, 1);
  EXPECT_EQ(value(band_43, "noise_floor", "overlap_mhz"), 100.0);
  // kT at 100 K is -118.6 dBm/MHz.
  EXPECT_NEAR(value(band_43, "noise_floor", "path_loss_db"), 10.0 + 118.6 + 10.0, 0.01);
  // The 100 MHz in the pass band add 1 W less the insertion loss at the LNB.
  const auto passed_mw = [](const results::Findings& findings) {
    return std::pow(10.0, (value(findings, "distances", "path_loss_db") - 60.0) / 10.0);
  };
  EXPECT_NEAR(passed_mw(band_43) - passed_mw(run_case("annex-c", {}, 0)), 891.25, 0.01);
}

TEST(Separation, RefusesBadInput) {
  const auto error = [](const std::string& name, const Overrides& overrides) {
    return testing::input_error_of([&] { return run_case(name, overrides); });
  };
  EXPECT_THAT(error("emissions", {"mechanism=blocking"}), HasSubstr("interferer.bandwidth_mhz"));
  EXPECT_THAT(error("emissions", {"path.model=P.452", "freq_mhz=60000"}), HasSubstr("50000"));
  EXPECT_THAT(error("annex-c", {"interferer.noise_floor.from_mhz=3900"}),
              HasSubstr("above from_mhz"));
  EXPECT_THAT(error("blocking", {"victim.filter=waveguide-standart"}),
              HasSubstr("waveguide-standard"));
}

}  // namespace
}  // namespace guardband::studies::separation
