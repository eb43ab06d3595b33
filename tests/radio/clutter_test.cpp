#include "guardband/radio/propagation/p2108.hpp"
#include "guardband/radio/propagation/p2109.hpp"
#include "support/reference.hpp"

namespace guardband::radio {
namespace {

using Clutter = testing::WithSharedData;

double earth_space_db(double freq_ghz, double elevation_deg, double probability) {
  return slant_clutter_db(slant_clutter_at(elevation_deg, slant_clutter_k1(freq_ghz)), probability);
}

double one_end_db(double freq_ghz, double distance_km, double probability, int edition = 1) {
  return terrestrial_clutter_db(distance_km, core::normal_quantile(probability),
                                {freq_ghz, edition});
}

TEST_F(Clutter, HeightGainMatchesNtia) {
  for (const auto& row : testing::reference_rows("p2108/ntia_height_gain.csv")) {
    if (row["rtn"] != 0) continue;
    EXPECT_NEAR(height_gain_loss_db(row["f__ghz"], row["h__meter"], row["R__meter"],
                                    row["w_s__meter"], row["clutter_type"] <= 2),
                row["A_h__db"], 0.05)
        << row;
  }
}

TEST_F(Clutter, TerrestrialMatchesItuAndNtia) {
  for (const auto& row : testing::reference_rows("p2108/itu_terrestrial.csv")) {
    EXPECT_NEAR(one_end_db(row["f_ghz"], row["d_km"], row["p_percent"] / 100.0), row["Lctt_db"],
                0.05)
        << row;
  }
  for (const auto& row : testing::reference_rows("p2108/ntia_terrestrial.csv")) {
    if (row["rtn"] != 0) continue;
    EXPECT_NEAR(one_end_db(row["f__ghz"], row["d__km"], row["p"] / 100.0), row["L_ctt__db"], 0.05)
        << row;
  }
}

TEST_F(Clutter, EarthSpaceMatchesItuAndNtia) {
  for (const auto& row : testing::reference_rows("p2108/itu_earth_space.csv")) {
    ASSERT_NEAR(earth_space_db(row["f_ghz"], row["elevation_deg"], row["p_percent"] / 100.0),
                row["Lces_db"], 0.01)
        << row;
  }
  for (const auto& row : testing::reference_rows("p2108/ntia_earth_space.csv")) {
    if (row["rtn"] != 0) continue;
    EXPECT_NEAR(earth_space_db(row["f__ghz"], row["theta_deg"], row["p"] / 100.0), row["L_ces__db"],
                0.05)
        << row;
  }
}

TEST_F(Clutter, BuildingEntryMatchesCrc) {
  for (const auto& row : testing::reference_rows("p2109/building_entry_loss.csv")) {
    const BuildingEntry model(row["f_ghz"], row["building_type"] == 1
                                                ? Building::traditional
                                                : Building::thermally_efficient);
    ASSERT_NEAR(building_entry_db(row["elevation_deg"],
                                  core::normal_quantile(row["p_percent"] / 100.0), model),
                row["loss_db"], 0.01)
        << row;
  }
}

TEST_F(Clutter, MatchesSharcWhichUsesEditionZeroAtBothEnds) {
  for (const auto& row : testing::reference_rows("sharc/points/p2108_p2109.csv")) {
    const std::string model = row.text("model");
    const double freq_ghz = row["frequency_mhz"] / 1000.0;
    const double probability = row["probability"];
    double loss_db = 0.0;
    if (model == "p2108_earth_space") {
      loss_db = earth_space_db(freq_ghz, row["elevation_deg"], probability);
    } else if (model == "p2108_terrestrial") {
      const double distance_km = row["distance_m"] / 1000.0;
      loss_db =
          cluttered_ends(distance_km, 2.0) * one_end_db(freq_ghz, distance_km, probability, 0);
    } else {
      const bool is_old = model == "p2109_traditional";
      loss_db = building_entry_db(
          row["elevation_deg"], core::normal_quantile(probability),
          {freq_ghz, is_old ? Building::traditional : Building::thermally_efficient});
    }
    EXPECT_NEAR(loss_db, row["loss_db"], 1e-4) << row;
  }
}

TEST(HeightAwareClutter, MatchesTheFormulasWorkedSeparately) {
  // A station 5 m up among low buildings, at 30 GHz and 30 degrees: 52.90 % of places have line of
  // sight, and 51.50 % are clear of the Fresnel zone.
  const HeightAwareClutter model(30.0, 5.0, 6.0);
  EXPECT_NEAR(slant_clutter_db(30.0, 0.1, model), -0.3093, 1e-3);
  EXPECT_NEAR(slant_clutter_db(30.0, 0.522, model), 3.0186, 1e-3);
  EXPECT_NEAR(slant_clutter_db(30.0, 0.9, model), 30.1844, 1e-3);
}

}  // namespace
}  // namespace guardband::radio
