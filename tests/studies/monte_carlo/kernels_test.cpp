#include <iostream>

#include "guardband/core/units.hpp"
#include "studies/monte_carlo/run.hpp"

namespace guardband::studies::monte_carlo {
namespace {

const std::string ground_victim =
    "victim={kind='earth-station', freq_mhz=24300, bandwidth_mhz=150, noise_temp_k=200, "
    "height_m=6, placing='network', "
    "azimuth_deg={min=0, max=360}, elevation_deg=20, antenna={pattern='S.465', diameter_m=1.8}}";

/// Between them these reach every branch of the kernels.
const std::vector<Overrides> variants{
    {},
    {"network.link=uplink"},
    {"network.link=tdd", "emission.pattern=element", "bs.antenna.steer_azimuth_deg=40",
     "ue.antenna.min_gain_dbi=-20"},
    {"topology.clusters=7", "topology.hotspots_per_cell=0.4", "topology.min_site_distance_m=500",
     "victim.nadir_deg={min=0, max=50}"},
    {"topology={kind='macrocell', intersite_m=500}", "ue.distance=hexagon", ground_victim,
     "path={model='free-space'}"},
    {"topology={kind='indoor', intersite_m=40, buildings={rows=3, columns=2, in_use=4, floors=2}}",
     "network.link=uplink", "network.path_loss={model='indoor-office'}", "network.load=0.7",
     "bs.height_m=3"},
    {"topology={kind='region', region=[[0, 0], [0, 3], [2, 3]], cell_radius_m=100, "
     "density={stations_per_km2=0.01}}",
     "bs.antenna.subarray={rows=3, spacing_v=0.7, downtilt_deg=3}"},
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
