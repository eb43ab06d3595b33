#include <fstream>

#include "guardband/core/units.hpp"
#include "studies/monte_carlo/run.hpp"
#include "support/files.hpp"

namespace guardband::studies::monte_carlo {
namespace {

using AgainstSharc = testing::WithSharedData;

/// Annex I of Murakami's thesis.
const Overrides annex_one{"topology.overlap=false",     "bs.antenna.spacing_h=0.46",
                          "bs.antenna.spacing_v=0.46",  "ue.antenna.spacing_h=0.46",
                          "ue.antenna.spacing_v=0.46",  "bs.antenna.slope=8",
                          "ue.antenna.slope=8",         "bs.antenna.downtilt_deg=6",
                          "bs.antenna.normalise=false", "ue.antenna.normalise=false"};

/// The Kolmogorov-Smirnov distance, scaled so that it passes 1.63 once in a hundred.
double two_sample_statistic(std::vector<double> ours, const std::vector<double>& theirs) {
  std::ranges::sort(ours);
  const auto n = static_cast<double>(ours.size());
  const auto m = static_cast<double>(theirs.size());
  double distance = 0.0;
  for (const double value : theirs) {
    const double own =
        static_cast<double>(std::ranges::upper_bound(ours, value) - ours.begin()) / n;
    const auto up_to = static_cast<double>(
        std::ranges::count_if(theirs, [&](double other) { return other <= value; }));
    distance = std::max({distance, abs(own - up_to / m), abs(own - (up_to - 1.0) / m)});
  }
  return distance * sqrt(n * m / (n + m));
}

std::vector<double> sharc_samples_dbw(const std::string& name) {
  std::ifstream file(testing::shared_path("reference/sharc/" + name + "/samples.csv"));
  std::string heading;
  file >> heading;
  std::vector<double> levels_dbw;
  for (double level_dbm = 0.0; file >> level_dbm;)
    levels_dbw.push_back(level_dbm - core::dbm_per_dbw);
  return levels_dbw;
}

TEST_F(AgainstSharc, InterferencePassesATwoSampleTest) {
  for (const std::string link : {"downlink", "uplink"}) {
    const std::vector<double> theirs = sharc_samples_dbw("eess-" + link);
    ASSERT_GT(theirs.size(), 500);
    const Overrides job = annex_one + Overrides{"snapshots=10000", "network.link=" + link};
    EXPECT_LT(two_sample_statistic(samples_dbw(job), theirs), 1.63) << link;
    // The test can tell: one decibel more loss fails it.
    EXPECT_GT(
        two_sample_statistic(
            samples_dbw(job + Overrides{"snapshots=2000", "path.polarisation_loss_db=4"}), theirs),
        1.63);
  }
}

// SHARC's medians and tenths, from 100 and 556 snapshots.
TEST(AnnexOne, NetworkQualityMatchesSharc) {
  const results::Findings down =
      run_main(annex_one + Overrides{"snapshots=200", "network.kpis=true"});
  EXPECT_NEAR(exceeded(down, "sinr_db", 50), 40.047, 0.3);
  EXPECT_NEAR(exceeded(down, "snr_db", 10), 50.955, 0.3);
  EXPECT_NEAR(exceeded(down, "tx_power_dbm", 50), 23.291, 0.01);
  EXPECT_NEAR(exceeded(down, "throughput_bps_hz", 50), 5.980, 0.01);
  EXPECT_NEAR(exceeded(down, "path_loss_db", 50), 94.071, 0.3);
  EXPECT_NEAR(exceeded(down, "coupling_loss_db", 50), 69.418, 0.3);
  EXPECT_NEAR(exceeded(down, "bs_gain_dbi", 50), 22.256, 0.05);
  EXPECT_NEAR(exceeded(down, "ue_gain_dbi", 50), 13.697, 0.1);
  EXPECT_NEAR(exceeded(down, "gain_to_victim_dbi", 50), -35.993, 0.6);
  const results::Findings up =
      run_main(annex_one + Overrides{"snapshots=200", "network.kpis=true", "network.link=uplink"});
  EXPECT_NEAR(exceeded(up, "sinr_db", 50), 16.422, 0.01);
  EXPECT_NEAR(exceeded(up, "tx_power_dbm", 50), -0.408, 0.3);
  EXPECT_NEAR(exceeded(up, "throughput_bps_hz", 50), 2.195, 0.01);
}

// An independent recomputation of the thesis's model, in dB above -166 dBW.
TEST(MainJob, GivesTheRecomputedFigures) {
  struct Case {
    std::string change;
    std::optional<double> median_db;
    double one_percent_db;
  };
  for (const Case& test :
       {Case{"network.link=downlink", 6.47, 11.72}, Case{"network.link=uplink", 14.45, 22.12},
        Case{"emission.pattern=element", {}, 20.5}, Case{"bs.antenna.spacing_v=0.9", {}, 21.5}}) {
    const results::Findings findings =
        run_main({"snapshots=100000", "topology.overlap=true", test.change});
    if (test.median_db) {
      EXPECT_NEAR(exceeded(findings, "interference_dbw", 50) + 166.0, *test.median_db, 0.15)
          << test.change;
    }
    EXPECT_NEAR(exceeded(findings, "interference_dbw", 1) + 166.0, test.one_percent_db, 0.3)
        << test.change;
  }
}

}  // namespace
}  // namespace guardband::studies::monte_carlo
