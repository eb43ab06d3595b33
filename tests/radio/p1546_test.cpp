#include "guardband/radio/propagation/p1546.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "guardband/core/random.hpp"
#include "guardband/geo/profile_file.hpp"
#include "support/reference.hpp"

namespace guardband::radio::p1546 {
namespace {

using P1546Reference = testing::WithSharedData;
using testing::reference_rows;
using testing::ReferenceRow;

Link link_of(const ReferenceRow& row) {
  return {row["land_km"] + row["sea_km"],
          row["tx_height_m"],
          row["rx_height_m"],
          {row["heff_m"], row["tx_clearance_deg"], row["rx_clearance_deg"],
           row["rx_ground_m"] - row["tx_ground_m"], row["sea_km"]},
          area_named(row.text("rx_area")),
          row["rx_clutter_m"],
          row["tx_clutter_m"]};
}

TEST_F(P1546Reference, EachStepIsThatOfTheOfficialLogs) {
  for (const ReferenceRow& row : reference_rows("p1546/cases.csv")) {
    SCOPED_TRACE(row);
    const Model model(row["freq_mhz"], false);
    const Path path(model, link_of(row));
    const Fields fields = path.fields(TimeTerms(row["time_pct"]));
    EXPECT_NEAR(model.loss_db(fields.field_dbuv_m), row["loss_db"], 1e-6);
    // The logs have six digits.
    for (const auto& [heading, found] : {std::pair{"Emax", fields.most_dbuv_m},
                                         {"E_curves", fields.curves_dbuv_m},
                                         {"E_scatter", fields.scatter_dbuv_m.value()},
                                         {"C_clearance", path.corrections().clearance_db},
                                         {"C_rx_height", path.corrections().mobile_height_db},
                                         {"C_tx_clutter", path.corrections().base_clutter_db},
                                         {"C_slope", path.corrections().slope_db}})
      EXPECT_NEAR(found, row[heading], 0.001) << heading;
  }
}

TEST_F(P1546Reference, ProfilesGiveTheOfficialHeightsAndAngles) {
  for (const ReferenceRow& row : reference_rows("p1546/cases.csv")) {
    SCOPED_TRACE(row);
    const geo::Profile profile = geo::read_profile(
        testing::shared_path("reference/p1546/profiles/" + row.text("profile") + ".csv"));
    const GroundTerms found =
        survey(profile, profile.distance_km.size() - 1, {row["tx_height_m"], row["rx_height_m"]});
    EXPECT_NEAR(found.effective_height_m, row["heff_m"], 1e-6);
    EXPECT_NEAR(found.base_clearance_deg.value(), row["tx_clearance_deg"], 1e-8);
    EXPECT_NEAR(found.mobile_clearance_deg.value(), row["rx_clearance_deg"], 1e-8);
    EXPECT_NEAR(found.rise_m, row["rx_ground_m"] - row["tx_ground_m"], 1e-9);
  }
}

TEST_F(P1546Reference, EveryNominalCaseLiesOnItsCurve) {
  for (const ReferenceRow& row : reference_rows("p1546/curves.csv")) {
    const Model model(row["freq_mhz"], row.text("path") == "warm-sea");
    const double sea_km = row.text("path") == "land" ? 0.0 : row["distance_km"];
    for (const std::string height : {"10", "20", "37.5", "75", "150", "300", "600", "1200"}) {
      const Path path(model, {row["distance_km"],
                              10.0,
                              10.0,
                              {.effective_height_m = std::stod(height), .sea_km = sea_km}});
      const Fields fields = path.fields(TimeTerms(row["time_pct"]));
      ASSERT_NEAR(fields.most_dbuv_m, row["max"], 0.001) << row;
      ASSERT_NEAR(fields.field_dbuv_m, std::min(row["h" + height], row["max"]), 0.001) << row;
    }
  }
}

/// The ITU's programs jump by decibels where eq. (11c) takes over, as they divide log10 by ln
/// there.
TEST(P1546, ALowBaseAtSeaHasAFieldWithoutJumps) {
  for (const double freq_mhz : {50.0, 100.0, 600.0, 2000.0}) {
    const Model model(freq_mhz, false);
    const auto field_at = [&](double length_km) {
      return Path(model, {length_km, 4.0, 10.0, {.effective_height_m = 4.0, .sea_km = length_km}})
          .fields(TimeTerms(10.0))
          .field_dbuv_m;
    };
    for (int step = 0; step < 4000; ++step)
      ASSERT_NEAR(field_at(std::pow(1.001, step + 1)), field_at(std::pow(1.001, step)), 0.05);
  }
}

TEST(P1546, LocationsSpreadAsTheRecommendationSays) {
  const Model model(1000.0, false);
  EXPECT_EQ(model.location_sigma_db(Area::rural, {}), 12.0);
  EXPECT_EQ(model.location_sigma_db(Area::suburban, {}), 10.0);
  EXPECT_EQ(model.location_sigma_db(Area::dense_urban, {}), 8.0);
  EXPECT_EQ(model.location_sigma_db(Area::sea, 500.0), 0.0);
  EXPECT_NEAR(model.location_sigma_db(Area::urban, 100.0), 0.544 * 3.6308, 1e-4);
  EXPECT_NEAR(location_deviate(1.0), 2.3263, 5e-4);
  EXPECT_NEAR(location_deviate(90.0), -1.2816, 5e-4);
}

geo::Profile random_ground(core::RandomSequence& random, double step_km, bool has_even_steps) {
  const double roughness_m = random.uniform() < 0.2 ? 0.0 : 300.0 * step_km * random.uniform();
  geo::Profile profile{{0.0}, {500.0}, {}, {geo::Zone::inland}};
  for (int sample = 1; sample < 500; ++sample) {
    profile.distance_km.push_back(has_even_steps ? sample * step_km
                                                 : profile.distance_km.back() +
                                                       step_km * (0.1 + random.uniform()));
    profile.height_m.push_back(profile.height_m.back() + roughness_m * (random.uniform() - 0.5));
    profile.zones.push_back(random.uniform() < 0.01
                                ? static_cast<geo::Zone>(1 + static_cast<int>(3 * random.uniform()))
                                : profile.zones.back());
  }
  return profile;
}

/// The path to this sample, from its far end.
geo::Profile turned_round(const geo::Profile& profile, std::size_t last) {
  geo::Profile turned;
  for (std::size_t i = 0; i <= last; ++i) {
    turned.distance_km.push_back(profile.distance_km[last] - profile.distance_km[last - i]);
    turned.height_m.push_back(profile.height_m[last - i]);
    turned.zones.push_back(profile.zones[last - i]);
  }
  return turned;
}

TEST(P1546, ASweepEqualsThePlainCalculationFromTheBase) {
  core::RandomSequence random({1546, "sweep"}, 0);
  std::vector<GroundTerms> swept;
  for (std::size_t radial = 0; radial < 40; ++radial) {
    const double step_km = std::array{0.03, 0.09, 0.1, 1.0, 17.0}[radial % 5];
    const geo::Profile profile = random_ground(random, step_km, radial % 4 != 0);
    const Ends ends{1.0 + 300.0 * random.uniform(), 3.0 + 30.0 * random.uniform(), radial % 2 == 0};
    const Model model(30.0 * std::pow(4000.0 / 30.0, random.uniform()), radial % 3 == 0);
    const TimeTerms time(1.0 + 49.0 * random.uniform());
    survey_along(profile, ends, swept);
    for (std::size_t last = 1; last < profile.distance_km.size(); ++last) {
      const GroundTerms plain = survey(ends.is_base_first ? profile : turned_round(profile, last),
                                       last, {ends.base_m, ends.mobile_m});
      const auto field_over = [&](const GroundTerms& ground) {
        return Path(model, {profile.distance_km[last], ends.base_m, ends.mobile_m, ground})
            .fields(time)
            .field_dbuv_m;
      };
      ASSERT_NEAR(field_over(swept[last]), field_over(plain), 0.01) << radial << ", " << last;
      ASSERT_NEAR(*swept[last].base_clearance_deg, *plain.base_clearance_deg, 1e-6);
      ASSERT_NEAR(*swept[last].mobile_clearance_deg, *plain.mobile_clearance_deg, 1e-6);
    }
  }
}

}  // namespace
}  // namespace guardband::radio::p1546
