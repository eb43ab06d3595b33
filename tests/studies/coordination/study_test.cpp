#include "studies/coordination/study.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numeric>

#include "guardband/geo/terrain.hpp"
#include "guardband/radio/propagation/p452.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/study.hpp"

namespace guardband::studies::coordination {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

using Overrides = std::vector<std::string>;

/// Two isotropic antennas so high, and a frequency so low, that the loss is that of free space. The
/// level is reached at 20 km: 92.4 + 20 log10(20), and 0.109 dB of gases.
constexpr std::string_view free_space_job = R"(
  study = "coordination"
  freq_mhz = 1000
  radials = { azimuth_step_deg = 1, max_distance_km = 40 }
  terrain.step_m = 100
  output.cell_m = 100
  receiver = { height_m = 1000, antenna.pattern = "omni" }
  criterion = [{ name = "median", interference_dbw_mhz = -118.53, exceeded_pct = 50 }]
  [station]
  height_m = 1000
  power_dbw_mhz = 0
  satellite_lon_deg = 170
  antenna.pattern = "omni"
)";

class StudyRun {
 public:
  StudyRun(const std::filesystem::path& file, const Overrides& overrides)
      : job_(testing::load_job(kind(), file, overrides)),
        study_(testing::read_case(kind(), job_)),
        findings(testing::run_study(*study_, partial_)) {}

  [[nodiscard]] const std::vector<double>& numbers(std::string_view table,
                                                   std::string_view column) const {
    return findings.table(table).column(column).numbers;
  }

 private:
  job::Job job_;
  std::unique_ptr<engine::Study> study_;
  engine::Partial partial_;

 public:
  results::Findings findings;
};

StudyRun run_in_free_space(const Overrides& overrides) {
  testing::ScratchFolder folder;
  return {folder.write("job.toml", free_space_job), overrides};
}

float map_value(const results::Map& map, geo::LatLon point) {
  const auto row = static_cast<int>((map.grid.top - point.lat_deg) / map.grid.cell_height);
  const auto column = static_cast<int>((point.lon_deg - map.grid.left) / map.grid.cell_width);
  return map.read_tile({row / 256, column / 256})[row % 256 * 256 + column % 256];
}

TEST(Coordination, ASiteInFreeSpaceHasADiscAtAnyLatitude) {
  for (const std::string site : {"[0, 170]", "[-16.5, 179.95]", "[70, -179.9]"}) {
    const StudyRun run = run_in_free_space({"station.site=" + site});
    EXPECT_THAT(run.numbers("contours", "distance_km"),
                ::testing::Each(::testing::DoubleNear(20.0, 1e-9)));
    EXPECT_NEAR(run.numbers("areas", "area_km2")[0], core::pi * 400.0, 1.0) << site;
    EXPECT_LT(run.findings.maps[0].grid.columns, 1000);
  }
}

TEST(Coordination, TheRegionIsThePolygonThroughTheEndsOfTheRadials) {
  const auto area_km2 = [](double step_deg) {
    return run_in_free_space(
               {"station.site=[40, 170]", fmt::format("radials.azimuth_step_deg={}", step_deg)})
        .numbers("areas", "area_km2")[0];
  };
  EXPECT_NEAR(area_km2(60), 6 * 200 * std::sin(core::pi / 3), 2.0);
  // Three wedges of 100 degrees and one of 60.
  EXPECT_NEAR(area_km2(100), 200 * (3 * std::sin(core::to_radians(100.0)) + std::sin(core::pi / 3)),
              2.0);
}

TEST(Coordination, TheErrorIsWhatHalfTheRadialsMiss) {
  const StudyRun run = run_in_free_space({"station.site=[40, 170]", "radials.azimuth_step_deg=20"});
  const auto polygon_km2 = [](int corners) {
    return corners * 200 * std::sin(2 * core::pi / corners);
  };
  EXPECT_NEAR(run.numbers("areas", "area_error_km2")[0], polygon_km2(18) - polygon_km2(9), 2.0);
  EXPECT_THAT(run.findings.warnings, Contains(HasSubstr("lower radials.azimuth_step_deg")));
  EXPECT_THAT(run_in_free_space({"station.site=[40, 170]", "radials.azimuth_step_deg=10"})
                  .findings.warnings,
              ::testing::IsEmpty());
}

TEST(Coordination, TheErrorIsWhatHalfThePositionsMiss) {
  // Two discs that do not touch, and the road between them.
  const StudyRun run =
      run_in_free_space({"station.route=[[0, 170], [0, 170.5]]", "station.spacing_km=100"});
  EXPECT_NEAR(run.numbers("areas", "area_error_km2")[0], core::pi * 400.0, 5.0);
  EXPECT_THAT(run.findings.warnings, Contains(HasSubstr("lower station.spacing_km")));
  EXPECT_EQ(map_value(run.findings.maps[1], {0.0, 170.25}), 1.0F);
}

TEST(Coordination, AnAreaHoldsItsServiceArea) {
  const StudyRun run =
      run_in_free_space({"station.area=[[0, 170], [0, 172], [2, 172], [2, 170]]",
                         "station.spacing_km=300", "station.power_dbw_mhz=-60",
                         "radials={azimuth_step_deg=30, max_distance_km=2}", "output.cell_m=500"});
  // 222.6 by 221.1 km, with a rim of under one cell.
  EXPECT_NEAR(run.numbers("areas", "area_km2")[0], 222.6 * 221.15 + 0.35 * 887.0, 250.0);
  EXPECT_EQ(map_value(run.findings.maps[1], {1.0, 171.0}), 1.0F);
}

TEST(Coordination, TheMarginMapFollowsTheInverseSquareLaw) {
  const StudyRun run = run_in_free_space({"station.site=[40, 170]"});
  const results::Map& margin = run.findings.maps[0];
  ASSERT_EQ(margin.name, "margin");
  for (int azimuth_deg = 0; azimuth_deg < 360; azimuth_deg += 9) {
    for (const double distance_km : {10.0, 39.0}) {
      EXPECT_NEAR(map_value(margin, geo::destination({40, 170}, {distance_km, 1.0 * azimuth_deg})),
                  20.0 * std::log10(distance_km / 20.0), 0.25);
    }
  }
  EXPECT_TRUE(std::isnan(map_value(margin, geo::destination({40, 170}, {40.5, 45.0}))));
}

TEST(Coordination, RocAndPowerOfARouteHaveClosedForms) {
  // 30.06 km along the equator, whose area is a stadium.
  const StudyRun run = run_in_free_space(
      {"station.route=[[0, 170], [0, 170.27]]", "station.spacing_km=1.5",
       "radials.azimuth_step_deg=2", "output.cell_m=200", "fixed_distance.distance_km=[30, 10]",
       "fixed_distance.region={south=-1, north=1, west=170.135, east=172}"});
  const auto stadium_km2 = [](double radius_km) {
    return radius_km * (core::pi * radius_km + 2 * 30.056);
  };
  EXPECT_NEAR(run.numbers("areas", "area_km2")[0], stadium_km2(20), 10.0);
  EXPECT_NEAR(run.numbers("roc", "detection")[0], stadium_km2(10) / stadium_km2(20), 0.003);
  EXPECT_EQ(run.numbers("roc", "detection")[1], 1.0);
  EXPECT_EQ(run.numbers("roc", "false_alarm")[0], 0.0);
  // The region holds the eastern half of each stadium.
  EXPECT_NEAR(run.numbers("roc", "false_alarm")[1],
              (stadium_km2(30) - stadium_km2(20)) / (2 * 221.149 * 207.6 - stadium_km2(20)), 3e-4);

  const std::vector<double>& power = run.numbers("power", "max_power_dbw_mhz");
  ASSERT_EQ(power.size(), 2U * 22U);
  for (std::size_t position = 0; position < 22; ++position) {
    EXPECT_NEAR(power[position], 20.0 * std::log10(0.5) - 0.055, 0.1);
    EXPECT_NEAR(power[22 + position], 20.0 * std::log10(1.5) + 0.055, 0.04);
  }
}

TEST(Coordination, ThePowerLimitGoesByTheDistanceToTheWholeServiceArea) {
  const StudyRun run = run_in_free_space(
      {"station.area=[[-0.2, 169.8], [-0.2, 170.2], [0.2, 170.2], [0.2, 169.8]]",
       "station.site=[0, 170]", "station.spacing_km=30", "radials.azimuth_step_deg=10",
       "output.cell_m=500", "fixed_distance.distance_km=[5, 25]"});
  // From the middle, the nearest receivers outside are 22.1 + 5 km away; none is 22.1 + 25 km away.
  const std::vector<double>& power = run.numbers("power", "max_power_dbw_mhz");
  EXPECT_NEAR(power[0], 20.0 * std::log10(27.2 / 20.0) + 0.04, 0.02);
  EXPECT_EQ(power[power.size() / 2], HUGE_VAL);
}

TEST(Coordination, ARadialThatIsTooShortIsFlagged) {
  const StudyRun run = run_in_free_space({"station.site=[0, 170]", "radials.max_distance_km=15"});
  EXPECT_THAT(run.numbers("contours", "truncated"), ::testing::Each(1.0));
  EXPECT_THAT(run.numbers("contours", "distance_km"), ::testing::Each(15.0));
  EXPECT_THAT(run.findings.summary[0], HasSubstr("at least"));
  EXPECT_THAT(run.findings.warnings, Contains(HasSubstr("360 of 360 radials are truncated")));
  EXPECT_THAT(run.findings.summary, Contains(HasSubstr("smooth Earth")));
}

TEST(Coordination, TheBeamOfALowSatelliteReachesFarthest) {
  const StudyRun run(
      "jobs/coordination-i40.toml",
      {"station.route=[[0, -178]]", "radials.azimuth_step_deg=10", "output.cell_m=2000"});
  const std::vector<double>& distances_km = run.numbers("contours", "distance_km");
  const auto farthest = std::ranges::max_element(distances_km) - distances_km.begin();
  EXPECT_EQ(run.numbers("contours", "azimuth_deg")[farthest], 90.0);
  // 19 - 25 log(phi) dBW in 40 kHz, less 32 - 25 log(phi) dBi.
  EXPECT_NEAR(run.numbers("density", "s524_limit_dbw_mhz")[0],
              19.0 + 10.0 * std::log10(25.0) - 32.0, 1e-6);
}

TEST(Coordination, RefusesWhatCannotBeRun) {
  const auto refusal = [](const Overrides& overrides) {
    return testing::input_error_of([&] {
      job::Job job = testing::load_job(kind(), "jobs/coordination-i40.toml", overrides);
      return testing::read_case(kind(), job);
    });
  };
  EXPECT_THAT(refusal({"station.route=[[-108.7, 35.5], [-108.3, 35.4]]"}),
              HasSubstr("look swapped"));
  EXPECT_THAT(refusal({"station.satellite_lon_deg=60"}), HasSubstr("below the horizon"));
  EXPECT_THAT(refusal({"criterion.long-term.exceeded_pct=51"}), HasSubstr("exceeded_pct"));
  EXPECT_THAT(refusal({"criterion.short-term.worst_month=true"}), HasSubstr("% of the year here"));
  EXPECT_THAT(refusal({"station.area=[[30, -110], [30, -90], [45, -90]]"}),
              HasSubstr("more than 1000000 positions"));
  EXPECT_THAT(refusal({"output.cell_m=1"}), HasSubstr("the limit is 10000"));
  EXPECT_THAT(
      refusal({"radials.azimuth_step_deg=0.01", "station.spacing_km=0.5", "output.contours=true"}),
      HasSubstr("rows; the limit"));
  EXPECT_THAT(refusal({"path.model=P.452-18", "station.clutter_height_m=20",
                       "station.clutter_distance_km=0.02"}),
              HasSubstr("no clutter at the terminals"));
  EXPECT_THAT(refusal({"fixed_distance.region.north=30"}), HasSubstr("must lie north"));
}

using CoordinationOverTerrain = testing::WithSharedData;

// Every receiver by itself: its own geodesic and profile, and its distance to each site.
TEST_F(CoordinationOverTerrain, ContoursAndPowerEqualABruteForceCalculation) {
  const std::array<geo::LatLon, 2> sites{{{35.25, -107.7}, {35.33, -107.55}}};
  const std::string source = testing::shared_path("terrain/mount-taylor.tif");
  const StudyRun run = run_in_free_space(
      {"station.site=[[35.25, -107.7], [35.33, -107.55]]", "station.height_m=2",
       "receiver.height_m=30", "station.satellite_lon_deg=-107", "freq_mhz=6000",
       "criterion.median.interference_dbw_mhz=-150", "criterion.median.exceeded_pct=1",
       "radials.max_distance_km=20", "radials.azimuth_step_deg=15", "terrain.source=" + source,
       "fixed_distance.distance_km=[3, 8]"});
  const geo::Terrain terrain(job::Section::from_settings(
      geo::Terrain::keys(), {{"source", source, {}}, {"step_m", "100", {}}}));
  const radio::p452::Model model({.freq_ghz = 6.0});
  int hidden_valley_count = 0;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    std::array<double, 2> power{HUGE_VAL, HUGE_VAL};
    for (int radial = 0; radial < 24; ++radial) {
      double reach_km = 0.0;
      for (int sample = 3; sample <= 200; ++sample) {
        const geo::LatLon receiver = geo::destination(sites[site], {0.1 * sample, 15.0 * radial});
        const radio::p452::Link link{
            {2}, {30}, {45, 325}, 0.5 * (sites[site].lat_deg + receiver.lat_deg)};
        const double room_db =
            model.path(terrain.profile(sites[site], receiver), link).loss_db({1}) - 150.0;
        if (room_db < 0.0 && reach_km > 0.0 && 0.1 * sample > reach_km + 0.15)
          ++hidden_valley_count;
        if (room_db < 0.0) reach_km = 0.1 * sample;
        const double gap_km = std::min(geo::course(receiver, sites[0]).distance_km,
                                       geo::course(receiver, sites[1]).distance_km);
        if (gap_km > 3.001) power[0] = std::min(power[0], room_db);
        if (gap_km > 8.001) power[1] = std::min(power[1], room_db);
      }
      EXPECT_NEAR(run.numbers("contours", "distance_km")[24 * site + radial], reach_km, 1e-9);
    }
    EXPECT_NEAR(run.numbers("power", "max_power_dbw_mhz")[site], power[0], 0.01);
    EXPECT_NEAR(run.numbers("power", "max_power_dbw_mhz")[2 + site], power[1], 0.01);
  }
  EXPECT_GT(hidden_valley_count, 10);
}

}  // namespace
}  // namespace guardband::studies::coordination
