#include <gmock/gmock.h>

#include "guardband/core/random.hpp"
#include "guardband/core/units.hpp"
#include "scene/sources/shapes.hpp"
#include "studies/monte_carlo/run.hpp"
#include "support/files.hpp"

namespace guardband::studies::monte_carlo {
namespace {

struct Sector {
  scene::Offset<double> apex;
  double azimuth_turns;
};

/// The slow way: whether any point on the edge of one lies within the other, grown by `slack`.
bool edge_reaches(const Sector& from, const Sector& into, double slack) {
  for (int step = 0; step <= 900; ++step) {
    const double radius = min(min(step, 900 - step) / 200.0, 1.0);
    const double turns =
        from.azimuth_turns + (clamp_to((step - 200) / 500.0, 0.0, 1.0) - 0.5) / 3.0;
    const SinCos<double> way = sin_cos_turns(turns);
    const scene::Offset<double> point =
        turned(scene::Offset<double>{from.apex.x + radius * way.cos - into.apex.x,
                                     from.apex.y + radius * way.sin - into.apex.y},
               sin_cos_turns(-into.azimuth_turns));
    if (std::hypot(point.x, point.y) <= 1.0 + slack &&
        (point.x * std::numbers::sqrt3 - abs(point.y)) / 2.0 >= -slack)
      return true;
  }
  return false;
}

bool meet_slowly(const Sector& a, const Sector& b, double slack) {
  return edge_reaches(a, b, slack) || edge_reaches(b, a, slack);
}

TEST(Sectors, MeetWhenTheirOutlinesDo) {
  core::RandomSequence numbers({3, "sectors"}, 0);
  int meetings = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const Sector a{{0.0, 0.0}, numbers.uniform()};
    const Sector b{{4.0 * numbers.uniform() - 2.0, 4.0 * numbers.uniform() - 2.0},
                   numbers.uniform()};
    const bool meet =
        scene::sectors_meet(b.apex, sin_cos_turns(a.azimuth_turns), sin_cos_turns(b.azimuth_turns));
    EXPECT_EQ(meet_slowly(a, b, meet ? 0.005 : 0.0), meet) << trial;
    meetings += meet ? 1 : 0;
  }
  EXPECT_GT(meetings, 400);
}

std::vector<Sector> stations_of(const Overrides& overrides, double radius_m) {
  const results::Table layout =
      run_main(Overrides{"snapshots=1", "network.load=1", "network.users_per_bs=1"} + overrides)
          .table("layout");
  std::vector<Sector> sectors;
  for (std::size_t row = 0; row < layout.row_count(); ++row) {
    if (layout.column("kind").texts[row] != "bs") continue;
    sectors.push_back({{layout.column("x_m").numbers[row] / radius_m,
                        layout.column("y_m").numbers[row] / radius_m},
                       (90.0 - layout.column("azimuth_deg").numbers[row]) / 360.0});
  }
  return sectors;
}

TEST(Hotspots, OverlapOnlyIfTheyMay) {
  const auto count_meetings = [](const std::string& overlap) {
    const std::vector<Sector> sectors = stations_of({"topology.overlap=" + overlap}, 100.0);
    EXPECT_EQ(sectors.size(), 342);
    int meetings = 0;
    for (std::size_t i = 0; i < sectors.size(); ++i) {
      for (std::size_t j = i % 57; j < i; j += 57)
        meetings += meet_slowly(sectors[i], sectors[j], 0.0) ? 1 : 0;
    }
    return meetings;
  };
  EXPECT_EQ(count_meetings("false"), 0);
  EXPECT_GT(count_meetings("true"), 5);
}

double active_stations(const Overrides& overrides) {
  return numbers_of(
      run_main(Overrides{"snapshots=400", "network.load=1"} + overrides).table("network"),
      "active_stations")[0];
}

TEST(Hotspots, FollowADensityWithRaAndRb) {
  // 30 per km² with Ra = 7 % over the 169.65 km² of the thesis.
  EXPECT_NEAR(active_stations({"topology.density={stations_per_km2=30, ra_pct=7}"}), 356.26, 0.6);
  EXPECT_NEAR(active_stations({"topology.density={stations_per_km2=30, ra_pct=7, rb_pct=5}",
                               "topology.area_km2=1000"}),
              105.0, 0.5);
  EXPECT_EQ(active_stations({"topology.densification=10", "snapshots=3"}), 3420);
}

TEST(Macrocells, SevenClustersTileWithoutGapsOrOverlaps) {
  const std::vector<Sector> stations =
      stations_of({"topology={kind='macrocell', intersite_m=500, clusters=7}"}, 500.0);
  ASSERT_EQ(stations.size(), 399);
  int neighbours = 0;
  for (std::size_t i = 0; i < stations.size(); i += 3) {
    for (std::size_t j = 0; j < i; j += 3) {
      const double apart = std::hypot(stations[i].apex.x - stations[j].apex.x,
                                      stations[i].apex.y - stations[j].apex.y);
      EXPECT_GT(apart, 0.999);
      neighbours += apart < 1.001 ? 1 : 0;
    }
  }
  // 42 within each cluster, and 5 across each of the 12 borders.
  EXPECT_EQ(neighbours, 7 * 42 + 12 * 5);
}

TEST(Macrocells, WrapAroundMakesAllCellsAlike) {
  // Every user stands at the same place in its cell.
  const auto spread_db = [](const std::string& wrap_around) {
    const results::Findings findings = run_main(
        bare_link + Overrides{"topology={kind='macrocell', intersite_m=300}",
                              "topology.wrap_around=" + wrap_around, "network.kpis=true",
                              "network.path_loss={model='free-space'}", "ue.distance=uniform",
                              "ue.min_distance_m=199.999", "ue.half_angle_deg=0"});
    return exceeded(findings, "sinr_db", 0) - exceeded(findings, "sinr_db", 99);
  };
  EXPECT_LT(spread_db("true"), 0.015);
  EXPECT_GT(spread_db("false"), 1.0);
}

double mean_user_distance_m(const Overrides& overrides) {
  const Overrides job{"network.load=1", "network.link=uplink", "network.users_per_bs=100",
                      "ue.height_m=6"};
  return mean_of(numbers_of(main_study(job + overrides)->replay(0), "user_distance_m"));
}

TEST(Users, HaveTheMeanDistanceOfTheirDistribution) {
  EXPECT_NEAR(mean_user_distance_m({"ue.distance=uniform", "ue.min_distance_m=10"}), 55.0, 0.45);
  EXPECT_NEAR(mean_user_distance_m({"ue.distance=uniform-area"}), 200.0 / 3.0, 0.45);
  EXPECT_NEAR(mean_user_distance_m({}), 100.0 / 3.0345 * sqrt(core::pi / 2.0), 0.4);
}

TEST(Buildings, KeepTheGivenShareOfUsersIndoors) {
  const results::Table links =
      main_study(
          {"topology={kind='indoor', intersite_m=40, buildings={rows=4, columns=5, indoor_pct=64}}",
           "network.load=1", "network.link=uplink", "network.users_per_bs=100"})
          ->replay(0);
  // The middle station's users spill over the long walls only: 0.8. Those at the ends: 0.8 * 40
  // / 55.
  EXPECT_NEAR(mean_of(numbers_of(links, "indoors")), (0.8 + 2.0 * 0.8 * 40.0 / 55.0) / 3.0, 0.02);
}

const Overrides geostationary =
    bare_link +
    Overrides{"topology.lat_deg=-23", "topology.lon_deg=-45", "bs.height_m=0",
              "victim={kind='space-station', freq_mhz=24350, bandwidth_mhz=200, noise_temp_k=500, "
              "altitude_km=35786, lon_deg=-45, antenna={pattern='omni'}}"};

TEST(Satellites, StandDueNorthAt63DegreesFrom23South) {
  EXPECT_NEAR(numbers_of(main_study(geostationary)->replay(0), "elevation_deg")[0], 63.07, 0.01);
  // An element that faces north and up at that angle has its peak gain on it.
  const Overrides aimed{"topology.azimuth_deg=0",
                        "bs.antenna={pattern='M.2101', element_gain_dbi=5, beamwidth_h_deg=2, "
                        "beamwidth_v_deg=2, downtilt_deg=-63.07}"};
  EXPECT_NEAR(numbers_of(main_study(geostationary + aimed)->replay(0), "gain_to_victim_dbi")[0],
              5.0, 0.01);
}

TEST(Sites, EachSeesTheSatelliteOverItsOwnHorizon) {
  testing::ScratchFolder folder;
  const std::string file =
      folder.write("sites.csv", "lat_deg,lon_deg\n-23,-45\n-13,-45\n-23,-30\n");
  const results::Table links =
      main_study(geostationary + Overrides{"topology.kind=sites", "topology.sites=" + file,
                                           "network.users_per_bs=1"})
          ->replay(0);
  const auto elevation_deg = [](double lat_deg, double east_deg) {
    const double cosine = cos(core::to_radians(lat_deg)) * cos(core::to_radians(east_deg));
    return core::to_degrees(atan2(cosine - 6371.0 / 42157.0, sqrt(1.0 - cosine * cosine)));
  };
  EXPECT_THAT(
      numbers_of(links, "elevation_deg"),
      ::testing::Pointwise(::testing::DoubleNear(0.07),
                           {elevation_deg(23, 0), elevation_deg(13, 0), elevation_deg(23, 15)}));
}

TEST(Regions, HoldTheirDensityEvenlyWithinTheirOutline) {
  // An L of three squares of 0.1 degrees, each 11.132 by 11.057 km.
  const Overrides job{
      "topology={kind='region', region=[[0, 0], [0, 0.2], [0.1, 0.2], [0.1, 0.1], [0.2, 0.1], "
      "[0.2, 0]], "
      "lat_deg=0.1, lon_deg=0.1, cell_radius_m=100, density={stations_per_km2=6}}"};
  const std::vector<Sector> stations = stations_of(job, 1.0);
  EXPECT_NEAR(stations.size(), 6 * 3 * 11.132 * 11.057, 1.5);
  std::array<double, 4> quadrants{};
  for (const Sector& station : stations)
    quadrants[(station.apex.x > 0 ? 1 : 0) + (station.apex.y > 0 ? 2 : 0)] += 1.0;
  EXPECT_THAT(quadrants,
              ::testing::Pointwise(::testing::DoubleNear(70), {738.5, 738.5, 738.5, 0.0}));
  EXPECT_EQ(quadrants[3], 0.0);
}

}  // namespace
}  // namespace guardband::studies::monte_carlo
