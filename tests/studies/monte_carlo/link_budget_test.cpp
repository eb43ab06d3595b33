#include <gmock/gmock.h>

#include "guardband/core/units.hpp"
#include "studies/monte_carlo/run.hpp"

namespace guardband::studies::monte_carlo {
namespace {

using ::testing::DoubleNear;
using ::testing::Each;

/// What the network puts into the receiver's band, in dBm.
double bare_power_dbm(const Overrides& changes) {
  const Overrides one_path_loss{"path.unwanted_freq=carrier"};
  return samples_dbw(bare_link + one_path_loss + changes).front() + core::dbm_per_dbw +
         bare_link_loss_db;
}

TEST(LinkBudget, SpuriousPowerCountsOnceForAStation) {
  for (const std::string users : {"1", "2", "100"}) {
    // -13 dBm/MHz over 200 MHz.
    EXPECT_NEAR(bare_power_dbm({"victim.freq_mhz=23000", "network.users_per_bs=" + users,
                                "bs.ohmic_loss_db=3"}),
                10.0103, 0.001);
  }
}

TEST(LinkBudget, TheMainJobHasTheThesisPowersAndGasLoss) {
  // The thesis takes the path at the frequency of the carrier.
  const results::Table down = main_study({"path.unwanted_freq=carrier"})->replay(0);
  EXPECT_THAT(numbers_of(down, "power_dbm"), Each(DoubleNear(6.25, 0.005)));
  EXPECT_NEAR(mean_of(numbers_of(down, "atmosphere_loss_db")), 1.52, 0.02);
  EXPECT_NEAR(mean_of(numbers_of(down, "elevation_deg")), 34.82, 0.1);
  const results::Table up =
      main_study({"network.link=uplink", "ue.power_control.enabled=false"})->replay(0);
  EXPECT_THAT(numbers_of(up, "power_dbm"), Each(DoubleNear(10.01, 0.005)));
}

TEST(LinkBudget, AclrLeaksThePowerLessTheRatio) {
  EXPECT_NEAR(bare_power_dbm({"emission={aclr_db=45}"}), 1.0, 0.001);
}

TEST(LinkBudget, LeakageAndSelectivityAdd) {
  EXPECT_NEAR(bare_power_dbm({"emission={aclr_db=45}", "victim.acs_db=45"}), 4.0103, 0.001);
}

TEST(LinkBudget, InBandPowerFollowsTheTrueOverlap) {
  EXPECT_NEAR(bare_power_dbm({"victim.freq_mhz=24350"}), 46.0, 0.001);
  EXPECT_NEAR(bare_power_dbm({"victim.freq_mhz=24400", "victim.bandwidth_mhz=20"}), 36.0, 0.001);
  // A quarter of the channel, and three quarters of the leak.
  EXPECT_NEAR(bare_power_dbm({"victim.freq_mhz=24500", "emission={aclr_db=10}"}),
              46.0 + core::to_db(0.25 + 0.075), 0.001);
}

TEST(LinkBudget, TddAveragesTheTwoDirections) {
  const double down_w = core::from_db(samples_dbw({"snapshots=1"})[0]);
  const double up_w = core::from_db(samples_dbw({"snapshots=1", "network.link=uplink"})[0]);
  EXPECT_NEAR(samples_dbw({"snapshots=1", "network.link=tdd", "network.downlink_pct=75"})[0],
              core::to_db(0.75 * down_w + 0.25 * up_w), 1e-4);
}

TEST(LinkBudget, TddBySnapshotShowsOneDirectionAtATime) {
  const std::vector<double> down = samples_dbw({"snapshots=1000"});
  const std::vector<double> mixed =
      samples_dbw({"snapshots=1000", "network.link=tdd", "network.tdd=snapshot"});
  double same = 0.0;
  for (std::size_t i = 0; i < down.size(); ++i) same += abs(down[i] - mixed[i]) < 1e-4 ? 1.0 : 0.0;
  EXPECT_NEAR(same, 800.0, 40.0);
}

TEST(LinkBudget, QuietSnapshotsAreCounted) {
  const results::Findings findings =
      run_main(bare_link + Overrides{"snapshots=10000", "network.load=0.2"});
  EXPECT_EQ(histogram_of(findings, "interference_dbw").total(), 10'000);
  EXPECT_NEAR(histogram_of(findings, "interference_dbw").minus_infinity_count(), 8000, 130);
}

TEST(LinkBudget, NoiseAndFluxDensityFollowFromTheReceiver) {
  const results::Findings findings =
      run_main(bare_link + Overrides{"victim.freq_mhz=24350", "victim.kind=radio-astronomy"});
  // kTB is -120.965 dBW; 16 dBW spreads over 70.992 dB m² at 1 km.
  EXPECT_NEAR(exceeded(findings, "inr_db", 50), 16.0 - bare_link_loss_db + 120.965, 0.006);
  EXPECT_NEAR(exceeded(findings, "pfd_dbw_m2", 50), 16.0 - 70.992, 0.006);
}

TEST(LinkBudget, VictimsShareSnapshotsWithoutChangingEachOther) {
  const std::vector<double> both = samples_dbw(
      {"snapshots=5", "victim=[{name='a', preset='RS.1861-F1'}, {name='b', preset='RS.1861-F3'}]"});
  const std::vector<double> alone = samples_dbw({"snapshots=5", "victim={preset='RS.1861-F3'}"});
  for (std::size_t i = 0; i < alone.size(); ++i) EXPECT_EQ(both[2 * i + 1], alone[i]);
}

TEST(LinkBudget, SystemsThatShareAPathKeepTheirOwnDefaults) {
  job::Job job =
      main_job({"path={model='P.619', water_vapour_g_m3=7.5}",
                ("interferer={kind='haps', freq_mhz=24350, bandwidth_mhz=200, power_dbw_hz=-80, "
                 "altitude_km=2, antenna={pattern='omni'}}")});
  const results::Table links = testing::read_case(kind(), job)->replay(0);
  for (std::size_t row = 0; row < links.row_count(); ++row) {
    EXPECT_EQ(links.column("clutter_loss_db").numbers[row] == 0.0,
              links.column("system").texts[row] == "haps");
  }
  job::Job resolved(job.resolved_toml(), "resolved.toml", {}, {{"monte-carlo", kind().keys}});
  EXPECT_EQ(numbers_of(testing::read_case(kind(), resolved)->replay(0), "interference_dbw"),
            numbers_of(links, "interference_dbw"));
}

const Overrides network_as_victim =
    bare_link +
    Overrides{
        "victim=[]",
        "criterion=[]",
        "network.link=uplink",
        "network.users_per_bs=1",
        "network.guard_ratio=0",
        "network.resource_block_mhz=1",
        "ue.power_control.range_db=100",
        "ue.power_control.target_dbm=-104",
        "network.path_loss={model='free-space'}",
        ("interferer={kind='earth-station', freq_mhz=24350, bandwidth_mhz=5, power_dbw_hz=-40, "
         "x_m=1000, height_m=6, antenna={pattern='omni'}}")};

TEST(NetworkAsVictim, ADensityOverABandGivesItsPower) {
  // -40 dBW/Hz over 5 MHz is 56.99 dBm.
  EXPECT_NEAR(exceeded(run_main(network_as_victim), "interference_dbw", 50),
              56.99 - 30.0 - bare_link_loss_db, 0.006);
}

TEST(NetworkAsVictim, InterferenceAtTheNoiseLevelCostsThreeDecibels) {
  // The noise is -80.965 dBm in 200 MHz, and power control brings the signal in at -80.990 dBm.
  const results::Findings findings =
      run_main(network_as_victim + Overrides{"interferer.power_dbw_hz=-57.777"});
  EXPECT_NEAR(exceeded(findings, "inr_db", 50), 0.0, 0.006);
  EXPECT_NEAR(exceeded(findings, "sinr_db", 50), -0.025, 0.006);
  EXPECT_NEAR(exceeded(findings, "interfered_sinr_db", 50), -3.035, 0.006);
  const double kept = log(1.0 + core::from_db(-3.035)) / log(1.0 + core::from_db(-0.025));
  EXPECT_NEAR(numbers_of(findings.table("network"), "throughput_loss_pct")[0], 100.0 * (1.0 - kept),
              0.02);
}

// Two stations with their users in one line, all in free space with no gain.
TEST(NetworkQuality, SinrIsThatOfTheTwoPaths) {
  for (const std::string link : {"downlink", "uplink"}) {
    const results::Findings findings = run_main(
        bare_link + Overrides{"topology.stations=2", "network.kpis=true", "network.link=" + link,
                              "network.noise_temp_k=1", "network.path_loss={model='free-space'}",
                              "ue.height_m=6", "ue.half_angle_deg=0",
                              "ue.power_control={enabled=false, max_dbm=46}", "ue.distance=uniform",
                              "ue.min_distance_m=49.999", "topology.cell_radius_m=50",
                              "topology.azimuth_deg=[90, 90]"});
    // The stations are at 0 and 100 m, their users at 50 and 150 m.
    EXPECT_NEAR(exceeded(findings, "sinr_db", 0), 20.0 * log10(3.0), 0.01) << link;
    EXPECT_NEAR(exceeded(findings, "sinr_db", 99), 0.0, 0.01) << link;
  }
}

}  // namespace
}  // namespace guardband::studies::monte_carlo
