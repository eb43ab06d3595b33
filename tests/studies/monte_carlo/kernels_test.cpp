#include <fmt/core.h>

#include <iostream>

#include "guardband/core/units.hpp"
#include "studies/monte_carlo/run.hpp"

namespace guardband::studies::monte_carlo {
namespace {

const std::string ground_victim =
    "victim={kind='earth-station', freq_mhz=24300, bandwidth_mhz=150, noise_temp_k=200, "
    "height_m=6, placing='network', "
    "azimuth_deg={min=0, max=360}, elevation_deg=20, antenna={pattern='S.465', diameter_m=1.8}}";

const std::string macrocells = "topology={kind='macrocell', intersite_m=500}";

/// Every topology, law of users, link model and option of an array, and each way to a victim that
/// paths_test.cpp does not hold to the scalar path.
const std::vector<Overrides> variants{
    {},
    {"network.link=uplink"},
    {"network.link=tdd", "emission.pattern=element", "bs.antenna.steer_azimuth_deg=40",
     "bs.antenna.steer_elevation_deg=[-30, -5]", "ue.antenna.min_gain_dbi=-20"},
    {"topology.clusters=7", "topology.hotspots_per_cell=0.4", "topology.min_site_distance_m=500",
     "victim.nadir_deg={min=0, max=50}"},
    {macrocells, "ue.distance=hexagon", ground_victim, "path={model='free-space'}"},
    {"topology={kind='indoor', intersite_m=40, buildings={rows=3, columns=2, in_use=4, floors=2}}",
     "network.link=uplink", "network.path_loss={model='indoor-office'}", "network.load=0.7",
     "bs.height_m=3"},
    {"topology={kind='region', region=[[0, 0], [0, 3], [2, 3]], cell_radius_m=100, "
     "density={stations_per_km2=0.01}}",
     "bs.antenna.subarray={rows=3, spacing_v=0.7, downtilt_deg=3}"},
    {"topology={kind='sites', sites=[[10, 10], [10.4, 10], [10, 10.01]], cell_radius_m=300}",
     "network.load=0.9", "network.link=tdd", "network.tdd=snapshot", "ue.distance=uniform",
     "ue.azimuth=uniform", "network.path_loss={model='ABG'}", "ue.power_control.enabled=false"},
    {"topology={kind='single', stations=2, cell_radius_m=200, azimuth_deg='random'}",
     "network.load=0.9", "network.link=uplink", "ue.distance=uniform-area", "ue.min_distance_m=20",
     "network.path_loss={model='UMa', shadowing=false, indoor_loss_db=10}", "ue.indoor_pct=50",
     "path.indoor_loss_db=15"},
    {macrocells, "bs.antenna={pattern='F.1336', gain_dbi=16, beamwidth_h_deg=65, downtilt_deg=6}",
     "bs.power_dbm=40", ground_victim, "victim.freq_mhz=24500", "victim.acs_db=25",
     "victim.antenna={pattern='M.1466'}", "victim.antenna_angles=differences",
     "path={model='UMi', clutter='suburban', cluttered_pct=60}"},
    {macrocells, "bs.antenna.normalise=false", "topology.overlap=true",
     "victim={preset='RS.1861-F1', altitude_km=3, x_m=236000}",
     "path={model='free-space', clutter='P.2108', location_pct=10}"},
};

/// Each reaches the network by another way.
const std::vector<std::string> interferers{
    "altitude_km=20, x_m=30000, path={model='P.619'}",
    "height_m=8, placing='ring', max_distance_m=3000, path={model='terrestrial'}",
    "height_m=30, x_m=60000, path={model='P.452', lat_deg=40}",
};

TEST(Kernels, VectorAndScalarAgreeOnEachSnapshotButRareFlips) {
  for (std::size_t i = 0; i < variants.size(); ++i) {
    const Overrides job = variants[i] + Overrides{i == 0 ? "snapshots=5000" : "snapshots=600"};
    const std::vector<double> vector = samples_dbw(job);
    const std::vector<double> scalar = samples_dbw(job, core::Kernel::scalar);
    std::size_t flips = 0;
    for (std::size_t n = 0; n < scalar.size(); ++n) {
      flips += vector[n] == scalar[n] || abs(vector[n] - scalar[n]) <= 0.01 ? 0 : 1;
    }
    std::cout << "variant " << i << ": " << flips << " of " << scalar.size()
              << " snapshots differ by more than 0.01 dB\n";
    EXPECT_LE(flips, scalar.size() / 500) << "variant " << i;
  }
}

TEST(Kernels, VectorAndScalarAgreeOnTheKpis) {
  for (const std::string link : {"downlink", "uplink"}) {
    const Overrides job{"snapshots=10",
                        "network.kpis=true",
                        "network.link=" + link,
                        "topology.intersite_m=600",
                        "topology.hotspots_per_cell=2",
                        "topology.wrap_around=true",
                        "network.load=0.4"};
    const results::Findings vector = run_main(job);
    const results::Findings scalar = run_main(job, core::Kernel::scalar);
    for (const double exceeded_pct : {99.0, 90.0, 50.0, 10.0}) {
      EXPECT_NEAR(exceeded(vector, "sinr_db", exceeded_pct),
                  exceeded(scalar, "sinr_db", exceeded_pct), 0.0101);
    }
  }
}

TEST(Kernels, VectorAndScalarAgreeOnInterferers) {
  // One is in the channel, and the other beside it, so that both of its signals pass.
  const std::string common =
      "{kind='earth-station', bandwidth_mhz=100, antenna={pattern='S.465', diameter_m=0.6}, ";
  for (const std::string& place : interferers) {
    for (const std::string link : {"downlink", "uplink", "tdd"}) {
      const Overrides job{
          "snapshots=40",
          "network.link=" + link,
          macrocells,
          "victim=[]",
          "criterion=[]",
          "bs.acs_db=30",
          "ue.acs_db=25",
          link == "uplink" ? "emission.pattern=element" : "emission.pattern=beamforming",
          fmt::format("interferer=[{0}{1}, name='a', freq_mhz=24350, power_dbm=10}}, "
                      "{0}{1}, name='b', freq_mhz=24520, power_dbm=40, aclr_db=30}}]",
                      common, place)};
      const results::Findings vector = run_main(job);
      const results::Findings scalar = run_main(job, core::Kernel::scalar);
      // The vector path takes P.452 from a table, whose error docs/methods/monte-carlo.md gives.
      const double tolerance_db = place.find("P.452") == std::string::npos ? 0.0101 : 0.0301;
      for (const char* quantity : {"interference_dbw", "interfered_sinr_db", "victim_gain_dbi"}) {
        for (const double exceeded_pct : {99.0, 90.0, 50.0, 10.0, 1.0}) {
          EXPECT_NEAR(exceeded(vector, quantity, exceeded_pct),
                      exceeded(scalar, quantity, exceeded_pct), tolerance_db)
              << quantity << " in the " << link << " from " << place;
        }
      }
    }
  }
}

TEST(Kernels, ASnapshotDoesNotDependOnThoseBeforeIt) {
  for (const Overrides& variant : variants) {
    const auto study =
        main_study(variant + Overrides{"snapshots=12", "network.kpis=true", "keep_samples=true"});
    engine::Partial together;
    engine::Partial apart;
    const results::Findings expected = testing::run_study(*study, together);
    for (std::uint64_t n = 12; n-- > 0;) study->evaluate({n, n + 1}, apart);
    const results::Findings found = study->finish(apart, 12);
    EXPECT_EQ(numbers_of(found.table("samples"), "interference_dbw"),
              numbers_of(expected.table("samples"), "interference_dbw"));
    EXPECT_EQ(histogram_of(found, "sinr_db"), histogram_of(expected, "sinr_db"));
  }
}

TEST(Kernels, ThroughputAddsUpOverAMillionMillionSnapshots) {
  const auto study = main_study({"snapshots=1", "network.kpis=true", "criterion=[]"});
  engine::Partial partial;
  const auto mean_bps_hz = [](const results::Findings& findings) {
    return numbers_of(findings.table("network"), "throughput_bps_hz")[0];
  };
  const double expected_bps_hz = mean_bps_hz(testing::run_study(*study, partial));
  constexpr int doublings = 40;
  for (int i = 0; i < doublings; ++i) {
    engine::Partial copy;
    partial.for_each_piece([&](const std::string& piece) { copy.merge_piece(piece); });
    partial.merge(std::move(copy));
  }
  EXPECT_DOUBLE_EQ(mean_bps_hz(study->finish(partial, 1ULL << doublings)), expected_bps_hz);
}

TEST(Replay, RowsAddUpToTheSnapshot) {
  for (const Overrides& variant : variants) {
    const Overrides job = variant + Overrides{"snapshots=4"};
    double sum_w = 0.0;
    for (const double level_dbw : numbers_of(main_study(job)->replay(3), "interference_dbw"))
      sum_w += core::from_db(level_dbw);
    EXPECT_NEAR(core::to_db(sum_w), samples_dbw(job)[3], 0.01);
  }
}

}  // namespace
}  // namespace guardband::studies::monte_carlo
