#include <gmock/gmock.h>

#include "studies/monte_carlo/results/recorder.hpp"
#include "studies/monte_carlo/run.hpp"

namespace guardband::studies::monte_carlo {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::string verdict_of(const results::Findings& findings) {
  return findings.table("criteria").column("verdict").texts.at(0);
}

TEST(Criteria, AShortRunIsUndecidedAndSaysWhatItNeeds) {
  const results::Findings findings = run_main({"snapshots=1000"});
  EXPECT_EQ(verdict_of(findings), "undecided");
  EXPECT_EQ(numbers_of(findings.table("criteria"), "snapshots_needed")[0],
            36'887);  // ln 0.025 / ln 0.9999
  EXPECT_THAT(findings.summary, Contains(HasSubstr("36887 snapshots")));
  EXPECT_THAT(numbers_of(findings.table("quantiles"), "exceeded_pct"),
              ::testing::Each(::testing::Ge(1.0)));
}

TEST(Criteria, TheVerdictFollowsTheWholeInterval) {
  const Overrides job{"snapshots=3000", "criterion.RS.2017.exceeded_pct=1"};
  const results::Findings findings = run_main(job);
  EXPECT_EQ(verdict_of(findings), "exceeded");
  const double level_dbw = numbers_of(findings.table("criteria"), "value")[0];
  const auto with_limit = [&](double limit_dbw) {
    return run_main(job + Overrides{"criterion.interference_dbw=" + std::to_string(limit_dbw)});
  };
  EXPECT_EQ(verdict_of(with_limit(level_dbw + 3.0)), "met");
  EXPECT_EQ(verdict_of(with_limit(level_dbw + 0.02)), "undecided");
}

TEST(Criteria, TheEmissionLimitLeavesNoMargin) {
  const Overrides job{"snapshots=3000", "criterion.exceeded_pct=1"};
  const double limit_dbw = numbers_of(run_main(job).table("criteria"), "emission_limit_dbw")[0];
  const std::string density = std::to_string(limit_dbw + 30.0 - 23.0103);
  const results::Findings tightened =
      run_main(job + Overrides{"emission={mask={offset_mhz=[0], dbm_mhz=[" + density + "]}}"});
  EXPECT_NEAR(numbers_of(tightened.table("criteria"), "margin_db")[0], 0.0, 0.011);
}

TEST(StopRule, IsMetOnceTheIntervalIsNarrow) {
  const auto study = main_study({"stop_within_db=0.1", "criterion.exceeded_pct=10"});
  engine::Partial partial;
  std::uint64_t done = 0;
  do {
    study->evaluate({done, study->next_stop_check(done)}, partial);
    done = study->next_stop_check(done);
  } while (!study->has_enough(partial) && done < 100'000);
  const results::Table criteria = study->finish(partial, done).table("criteria");
  EXPECT_GT(done, 1000);
  EXPECT_LE(numbers_of(criteria, "margin_high_db")[0] - numbers_of(criteria, "margin_low_db")[0],
            0.2 + 1e-9);
}

TEST(Recorder, ANanStopsTheRunAndNamesTheSnapshot) {
  job::Job job = main_job({});
  Scenario scenario;
  job.read_case(0, [&](const job::Section& root) { scenario = read_scenario(root); });
  engine::Partial partial;
  Recorder recorder(scenario, partial, false, nullptr);
  recorder.begin_snapshot(41);
  EXPECT_THAT([&] { recorder.end_snapshot(std::array{std::nan("")}); },
              ::testing::ThrowsMessage<std::runtime_error>(
                  HasSubstr("snapshot 41, interference_dbw: a result is NaN")));
}

std::vector<std::string> warnings_of(const Overrides& overrides) {
  job::Job job = main_job(overrides);
  static_cast<void>(testing::read_case(kind(), job));
  return job.warnings();
}

TEST(Checks, WarnOfGratingLobesThatSteeringCanReach) {
  EXPECT_THAT(warnings_of({}), IsEmpty());
  // sin(6.4 degrees) = 1 / 0.9 - 1.
  EXPECT_THAT(warnings_of({"bs.antenna.spacing_v=0.9"}),
              Contains(HasSubstr("grating lobe when a beam is steered more than 6.4")));
  EXPECT_THAT(warnings_of({"bs.antenna.spacing_v=0.9", "bs.antenna.steer_elevation_deg=[-15, -5]"}),
              IsEmpty());
}

TEST(Checks, RefuseWhatCannotRun) {
  EXPECT_THAT(main_error({"topology.hotspots_per_cell=100"}),
              HasSubstr("would cover 35.2 % of a cell"));
  EXPECT_THAT(main_error({"topology.hotspots_per_cell=85", "topology.min_site_distance_m=1000"}),
              HasSubstr("no room for a hotspot"));
  EXPECT_THAT(main_error({"topology.clusters=3"}), HasSubstr("must be 1 or 7"));
  EXPECT_THAT(main_error({"victim.nadir_deg=70"}), HasSubstr("misses the Earth"));
  EXPECT_THAT(main_error({"network.freq_mhz=3500"}), HasSubstr("IMT-2020"));
  EXPECT_THAT(main_error({"criterion.victim=nobody"}), HasSubstr("no victim named"));
  EXPECT_THAT(main_error({"topology.lat_deg=0", "victim.lon_deg=120"}),
              HasSubstr("below the horizon"));
  EXPECT_THAT(main_error({"topology.overlap=true", "topology.hotspots_per_cell=1e5",
                          "topology.clusters=7"}),
              HasSubstr("the limit is 16000000"));
}

}  // namespace
}  // namespace guardband::studies::monte_carlo
