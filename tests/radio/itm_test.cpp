#include "guardband/radio/propagation/itm.hpp"

#include <set>

#include "guardband/core/random.hpp"
#include "support/reference.hpp"

namespace guardband::radio::itm {
namespace {

using Itm = testing::WithSharedData;

std::vector<double> heights_of(const std::string& profile) {
  std::vector<double> height_m;
  for (const auto& row : testing::reference_rows("itm/profiles/" + profile + ".csv"))
    height_m.push_back(row["height_m"]);
  return height_m;
}

struct Outcome {
  Geometry geometry;
  Path path;
  double loss_db;
};

Outcome outcome_of(const testing::ReferenceRow& row) {
  const auto code = [&](const std::string& heading) { return std::stoi(row.text(heading)); };
  const Model model(
      {row["freq_mhz"],
       row.text("polarisation") == "vertical" ? Polarisation::vertical : Polarisation::horizontal,
       static_cast<Climate>(code("climate")), row["n0"], row["permittivity"],
       row["conductivity_s_m"], Variability::of_mdvar(code("mdvar"))});
  const BothEnds<double> heights_m{row["tx_height_m"], row["rx_height_m"]};
  const Geometry geometry =
      row.cells.contains("profile")
          ? geometry_over({heights_of(row.text("profile")), row["step_m"]}, heights_m, row["n0"])
          : geometry_in(
                {row["delta_h_m"],
                 {static_cast<Siting>(code("tx_siting")), static_cast<Siting>(code("rx_siting"))}},
                1000.0 * row["distance_km"], heights_m, row["n0"]);
  const Path path = model.path(geometry);
  return {geometry, path,
          model.loss_db(path, {deviate_of(row["time_pct"]), deviate_of(row["location_pct"]),
                               deviate_of(row["situation_pct"])})};
}

TEST_F(Itm, MatchesThePublishedValuesWithinTheirRounding) {
  for (const std::string file : {"itm/p2p.csv", "itm/area.csv"}) {
    for (const auto& row : testing::reference_rows(file))
      EXPECT_NEAR(outcome_of(row).loss_db, row["loss_db"], 0.06) << row;
  }
}

TEST_F(Itm, MatchesNtiasProgramTermByTerm) {
  constexpr std::array regions{"line-of-sight", "diffraction", "troposcatter", "undefined"};
  for (const std::string file : {"itm/p2p_computed.csv", "itm/area_computed.csv"}) {
    for (const auto& row : testing::reference_rows(file)) {
      const auto [geometry, path, loss_db] = outcome_of(row);
      EXPECT_NEAR(loss_db, row["loss_db"], 1e-4) << row;
      EXPECT_NEAR(path.reference.attenuation_db, row["A_ref_db"], 1e-4) << row;
      EXPECT_NEAR(path.free_space_db, row["A_fs_db"], 1e-5) << row;
      EXPECT_NEAR(geometry.surface_refractivity, row["N_s"], 1e-5) << row;
      EXPECT_NEAR(geometry.delta_h_m, row["terrain_dh_m"], 1e-5) << row;
      for (const auto& [name, end] : {std::pair{std::string("tx"), geometry.ends[0]},
                                      std::pair{std::string("rx"), geometry.ends[1]}}) {
        EXPECT_NEAR(end.effective_height_m, row[name + "_he_m"], 1e-5) << row;
        EXPECT_NEAR(end.horizon_m, row[name + "_horizon_m"], 1e-3) << row;
        EXPECT_NEAR(end.horizon_rad, row[name + "_horizon_rad"], 1e-9) << row;
      }
      if (path.reference.region == Region::undefined) continue;
      EXPECT_EQ(regions.at(static_cast<std::size_t>(path.reference.region)), row.text("mode"));
    }
  }
}

double draw_between(core::RandomSequence& random, double least, double most) {
  return least * std::pow(most / least, random.uniform());
}

/// Level ground, swells or mountains. Half have whole metres, and sea wherever they dip below 0.
std::vector<double> draw_terrain(core::RandomSequence& random) {
  const double roughness_m = random.uniform() < 0.15 ? 0.0 : draw_between(random, 0.01, 15.0);
  const bool is_rounded = random.uniform() < 0.5;
  std::vector<double> height_m(static_cast<std::size_t>(draw_between(random, 2.0, 1200.0)));
  double level_m = 1500.0 * random.uniform() - 100.0;
  double climb_m = 0.0;
  for (double& here_m : height_m) {
    climb_m = 0.85 * climb_m + roughness_m * (2.0 * random.uniform() - 1.0);
    level_m += climb_m;
    here_m = is_rounded ? std::max(std::round(level_m), 0.0) : level_m;
  }
  return height_m;
}

TEST(ItmSweep, EqualsThePlainCalculationFromEitherEnd) {
  std::set<Region> regions;
  for (std::uint64_t trial = 0; trial < 150; ++trial) {
    core::RandomSequence random({1, "itm"}, trial);
    const std::vector<double> height_m = draw_terrain(random);
    // Round steps and heights put the limits of the fits exactly on samples.
    const auto maybe_round = [&](double value) {
      return trial % 3 == 0 ? std::ceil(value) : value;
    };
    const Radial radial{{height_m, maybe_round(draw_between(random, 20.0, 400.0))},
                        {maybe_round(draw_between(random, 0.5, 300.0)),
                         maybe_round(draw_between(random, 0.5, 50.0))},
                        trial % 2 == 1};
    const Model model({.freq_mhz = draw_between(random, 20.0, 20'000.0),
                       .n0 = draw_between(random, 250.0, 400.0)});
    const Deviates deviates{deviate_of(100.0 * random.uniform()), 1.0, 0.0};

    std::vector<Geometry> plain;
    sweep_path_by_path(radial, model.conditions().n0,
                       [&](std::size_t, const Geometry& geometry) { plain.push_back(geometry); });
    std::size_t count = 0;
    sweep(radial, model.conditions().n0, [&](std::size_t sample, const Geometry& swept) {
      const Geometry& wanted = plain.at(sample - 1);
      const Path path = model.path(swept);
      regions.insert(path.reference.region);
      ++count;
      ASSERT_NEAR(model.loss_db(path, deviates), model.loss_db(model.path(wanted), deviates), 1e-4)
          << trial << ", " << sample;
      for (std::size_t end = 0; end < 2; ++end)
        ASSERT_NEAR(swept.ends[end].ray_slope, wanted.ends[end].ray_slope, 1e-9);
    });
    EXPECT_EQ(count, height_m.size() - 1);
  }
  EXPECT_EQ(regions, (std::set{Region::line_of_sight, Region::diffraction, Region::troposcatter}));
}

TEST(ItmGeometry, RaysLeadToARidgeOrElseToTheOtherEnd) {
  // At 301 N-units the Earth's radius is 8,492 km, so the ground drops 1/17 mrad in a kilometre.
  constexpr double drop_per_km = 1000.0 / (2.0 * 8'492'000.0);
  std::vector<double> height_m(41, 0.0);
  const Geometry clear = geometry_over({height_m, 100.0}, {50.0, 10.0}, 301.0);
  EXPECT_NEAR(clear.ends[0].ray_slope, -0.01 - 4.0 * drop_per_km, 1e-6);
  EXPECT_NEAR(clear.ends[1].ray_slope, 0.01 - 4.0 * drop_per_km, 1e-6);
  height_m[10] = 100.0;
  const Geometry hidden = geometry_over({height_m, 100.0}, {50.0, 10.0}, 301.0);
  EXPECT_NEAR(hidden.ends[0].ray_slope, 0.05 - drop_per_km, 1e-6);
  EXPECT_NEAR(hidden.ends[1].ray_slope, 0.03 - 3.0 * drop_per_km, 1e-6);
}

TEST(ItmModel, PassesOnAHeightThatIsNoNumber) {
  std::vector<double> height_m(200, 0.0);
  height_m[100] = std::nan("");
  const Model model({.freq_mhz = 900.0});
  const Path path = model.path(geometry_over({height_m, 100.0}, {30.0, 10.0}, 301.0));
  EXPECT_TRUE(std::isnan(model.loss_db(path, {})));
}

}  // namespace
}  // namespace guardband::radio::itm
