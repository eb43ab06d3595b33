#include "studies/altimeter/study.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/study.hpp"

namespace guardband::studies::altimeter {
namespace {

using ::testing::HasSubstr;

results::Findings run_file(const std::filesystem::path& file,
                           const std::vector<std::string>& overrides) {
  job::Job job = testing::load_job(kind(), file, overrides);
  engine::Partial partial;
  return testing::run_study(*testing::read_case(kind(), job), partial);
}

results::Table run_landing(const std::vector<std::string>& overrides) {
  return run_file("jobs/altimeter-landing.toml", overrides).table("landing");
}

std::vector<double> limit_distances_m(const std::vector<std::string>& overrides) {
  return run_file("jobs/altimeter-limits.toml", overrides)
      .table("limits")
      .column("distance_m")
      .numbers;
}

double loss_db(double distance_m, double freq_mhz) {
  return 20.0 * std::log10(distance_m * freq_mhz) - 27.5522;
}

/// The mixer takes in noise from both side bands.
constexpr double both_bands_db = 3.0103;

// Pires' two examples, as docs/methods/altimeter.md recomputes them.
TEST(AltimeterLimits, DistancesOfThePaper) {
  const std::vector<double> distances_m = limit_distances_m({});
  EXPECT_NEAR(distances_m[0], 98.8, 0.05);
  EXPECT_NEAR(distances_m[1], 692.0, 0.5);
  EXPECT_NEAR(loss_db(distances_m[2], 4300.0), -30.0 - 40.0 + both_bands_db + 143.0, 1e-3);
}

TEST(AltimeterLimits, AToneCountsForItsShareOfTheSweep) {
  const std::vector<double> distances_m =
      limit_distances_m({"emitter.spurious_dbm_mhz=-150", "emitter.tone_dbm=0"});
  const double limit_dbm = -172.0 + 10.0 * std::log10(312e3);
  EXPECT_NEAR(loss_db(distances_m[0], 4300.0), -23.8 - limit_dbm, 0.02);
  EXPECT_NEAR(loss_db(distances_m[2], 4300.0), 10.0 * std::log10(200 / 150e6) + 143.0, 1e-3);
}

TEST(AltimeterLimits, ACarrierInsideTheSweepDesensitises) {
  const std::vector<double> distances_m = limit_distances_m(
      {"emitter.freq_mhz=4300", "emitter.bandwidth_mhz=15", "emitter.eirp_dbm_mhz=20"});
  EXPECT_NEAR(loss_db(distances_m[0], 4300.0), 20.0 - 10.0 + both_bands_db + 112.0, 1e-3);
  EXPECT_NEAR(loss_db(distances_m[1], 4300.0), 20.0 + 11.761 + 30.0, 2e-3);
}

TEST(AltimeterLanding, FalseAlarmsOnNoiseAloneComeAtTheSetRate) {
  const results::Table table =
      run_landing({"echo.snr_db=-300", "detector.false_alarm_probability=1e-3", "trials=2000",
                   "flight.altitude_m=430", "interference.desensitisation_db=0"});
  // About 4200 events, so sigma is 1.6 %.
  EXPECT_NEAR(table.column("false_alarm_rate").numbers[0], 1e-3, 0.05e-3);
}

TEST(AltimeterLanding, RayleighDetectionFollowsCfarTheory) {
  constexpr double trials = 2000;
  const results::Table table =
      run_landing({"echo.fading=rayleigh", "flight.glide_slope_deg=0", "trials=2000",
                   "flight.altitude_m=429.7025", "interference.desensitisation_db=[0,6,12]"});
  const double alpha = 50.0 * (std::pow(1e-7, -1.0 / 50.0) - 1.0);
  for (std::size_t row = 0; row < 3; ++row) {
    const double snr = std::pow(10.0, 2.4 - 0.6 * static_cast<double>(row));
    const double ramp = std::pow(1.0 + alpha / (50.0 * (1.0 + snr)), -50.0);
    const double both = ramp * ramp;
    EXPECT_NEAR(table.column("ramp_detected_pct").numbers[row] / 100.0, ramp,
                3.5 * std::sqrt(ramp * (1.0 - ramp) / (2.0 * trials)));
    EXPECT_NEAR(table.column("detected_pct").numbers[row] / 100.0, both,
                3.5 * std::sqrt(both * (1.0 - both) / trials));
  }
}

TEST(AltimeterLanding, DetectionFallsWithDesensitisationAndAltitude) {
  const results::Table table = run_landing({"trials=200", "flight.altitude_m=[10,290,430]",
                                            "interference.desensitisation_db=[0,9,15,40]"});
  const std::vector<double>& pct = table.column("detected_pct").numbers;
  EXPECT_EQ(pct[2], 100.0);
  EXPECT_EQ(pct[8], 100.0);
  EXPECT_GT(pct[5], pct[9] + 20.0);
  EXPECT_GT(pct[9], pct[10] + 5.0);
  EXPECT_LT(pct[10], 1.0);
  EXPECT_LT(table.column("rms_error_m").numbers[9], 0.5);
  // A miss is never an altitude.
  EXPECT_EQ(pct[11], 0.0);
  EXPECT_TRUE(std::isnan(table.column("bias_m").numbers[11]));
}

/// One sector whose only user is level with, or straight towards, an aircraft at 100 m.
class AltimeterApproach : public ::testing::Test {
 protected:
  results::Table run(const std::vector<std::string>& overrides) {
    return run_file(folder_.write("job.toml", R"(
        study = "altimeter"
        trials = 100
        altimeter = { preset = "M.2059-D1", cable_loss_db = 2 }
        echo = { snr_db = 24, snr_altitude_m = 430 }
        flight = { ground_speed_m_s = 50, glide_slope_deg = 45, altitude_m = 100 }
        [network]
        freq_mhz = 3700
        bandwidth_mhz = 100
        power_dbm = 50
        spurious_dbm_mhz = -13
        station = [{ x_m = 200, y_m = 300, height_m = 0, azimuth_deg = -90 }]
        users = { count = 2, min_distance_m = 300, max_distance_m = 300, height_m = 100 }
        antenna = { pattern = "M.2101", rows = 8, element_gain_dbi = 5, slope = 0, beamwidth_h_deg = 65, beamwidth_v_deg = 65 }
        )"),
                    overrides)
        .table("approach");
  }

 private:
  testing::ScratchFolder folder_;
};

TEST_F(AltimeterApproach, OneStationByHand) {
  const results::Table table = run({});
  const double range_m = std::hypot(300.0, 100.0);
  const double off_nadir_deg = std::atan(3.0) * 180.0 / std::numbers::pi;
  const double victim_db = 11.0 - 12.0 * std::pow(off_nadir_deg / 60.0, 2) - 2.0;
  // Without the rule the beam is on the aircraft; with it, eight elements look at the horizon.
  std::complex<double> field = 0.0;
  for (int row = 0; row < 8; ++row)
    field += std::polar(1.0, std::numbers::pi * row * 100.0 / range_m);
  const std::array gain_dbi{5.0 + 10.0 * std::log10(8.0),
                            5.0 + 10.0 * std::log10(std::norm(field) / 8.0)};
  for (std::size_t rule = 0; rule < 2; ++rule) {
    const double inr_db =
        -13.0 + both_bands_db + gain_dbi[rule] + victim_db - loss_db(range_m, 4300.0) + 106.0;
    EXPECT_NEAR(table.column("desensitisation_50_pct_db").numbers[rule],
                10.0 * std::log10(1.0 + std::pow(10.0, inr_db / 10.0)), 0.006);
    EXPECT_NEAR(table.column("input_1_pct_dbm").numbers[rule],
                50.0 + gain_dbi[rule] + victim_db - loss_db(range_m, 3700.0) - 4.389, 0.01);
  }
  EXPECT_THAT(table.column("desensitised_pct").numbers, ::testing::ElementsAre(100.0, 0.0));
  EXPECT_THAT(table.column("lost_pct").numbers, ::testing::ElementsAre(0.0, 0.0));
}

TEST_F(AltimeterApproach, SweepsAreLostToOverloadOrToNoise) {
  const results::Table overloaded = run({"network.power_dbm=65"});
  EXPECT_THAT(overloaded.column("lost_pct").numbers, ::testing::ElementsAre(100.0, 0.0));
  EXPECT_THAT(overloaded.column("missed_pct").numbers, ::testing::ElementsAre(0.0, 0.0));
  const results::Table drowned = run({"network.spurious_dbm_mhz=13"});
  EXPECT_THAT(drowned.column("lost_pct").numbers, ::testing::ElementsAre(100.0, 0.0));
  EXPECT_THAT(drowned.column("overloaded_pct").numbers, ::testing::ElementsAre(0.0, 0.0));
}

TEST_F(AltimeterApproach, TheRuleLeavesAloneStationsOutsideItsZoneAndBeamsBelowTheHorizon) {
  for (const char* change : {"runway.rule.half_width_m=299", "network.users.height_m=0"}) {
    const std::vector<double> input_dbm = run({change}).column("input_1_pct_dbm").numbers;
    EXPECT_EQ(input_dbm[0], input_dbm[1]) << change;
  }
}

TEST_F(AltimeterApproach, StationsFromAFileAddToTheListedOnes) {
  testing::ScratchFolder folder;
  const std::string file =
      folder.write("sites.csv", "Azimuth deg;x_m;y_m;height_m\n90;200;-300;0,0\n");
  EXPECT_NEAR(run({"network.stations_file=" + file}).column("input_1_pct_dbm").numbers[0] -
                  run({}).column("input_1_pct_dbm").numbers[0],
              3.01, 0.011);
}

TEST_F(AltimeterApproach, LoadIsTheChanceOfBeingActive) {
  EXPECT_NEAR(run({"network.load=0.3", "trials=500"}).column("desensitised_pct").numbers[0], 30.0,
              7.0);
  EXPECT_EQ(run({"network.load=0"}).column("desensitisation_1_pct_db").numbers[0], 0.0);
}

TEST(AltimeterJob, RefusesBadInput) {
  const auto error = [](const std::string& setting) {
    return testing::input_error_of(
        [&] { return run_file("jobs/altimeter-airport.toml", {setting}); });
  };
  EXPECT_THAT(error("flight.altitude_m=1200"), HasSubstr("outside the IF bandwidth"));
  EXPECT_THAT(error("detector.training_cells=51"), HasSubstr("must be even"));
  EXPECT_THAT(error("flight.glide_slope_deg=0"), HasSubstr("at least 0.1"));
  EXPECT_THAT(error("detector.max_climb_m_s=5"), HasSubstr("max_climb_m_s"));
  EXPECT_THAT(error("network.intersite_m=10"), HasSubstr("limit of 100000"));
  EXPECT_THAT(error("altimeter={gain_dbi=10}"), HasSubstr("if_bandwidth_mhz"));
}

}  // namespace
}  // namespace guardband::studies::altimeter
