#include "guardband/core/maths.hpp"
#include "guardband/radio/propagation/p676.hpp"
#include "support/reference.hpp"

namespace guardband::radio {
namespace {

using Gases = testing::WithSharedData;

TEST_F(Gases, SpecificAttenuationMatchesTheItuValues) {
  for (const char* file :
       {"p676/specific_attenuation_itu.csv", "p676/specific_attenuation_varied.csv"}) {
    for (const auto& row : testing::reference_rows(file)) {
      const GasAttenuation gases =
          specific_attenuation(row["f_ghz"], row["p_dry_hpa"], row["T_k"], row["rho_g_m3"]);
      ASSERT_NEAR(gases.oxygen_db_km, row["gamma_o_db_km"], 1e-9 * row["gamma_o_db_km"]) << row;
      ASSERT_NEAR(gases.water_vapour_db_km, row["gamma_w_db_km"], 1e-9 * row["gamma_w_db_km"])
          << row;
    }
  }
}

TEST_F(Gases, MeanGlobalAtmosphereMatchesTheItuLayers) {
  const Atmosphere atmosphere = mean_global_atmosphere(7.5, 0.0);
  for (const auto& row : testing::reference_rows("p676/slant_path_itu_layers.csv")) {
    const Air air = atmosphere(row["h_mid_km"]);
    ASSERT_NEAR(air.pressure_hpa / row["P_total_hpa"], 1.0, 1e-6) << row;
    ASSERT_NEAR(air.temp_k, row["T_k"], 1e-4) << row;
    ASSERT_NEAR(air.water_vapour_g_m3, row["rho_g_m3"], 1e-4) << row;
    ASSERT_NEAR(refractivity(air), (row["refractive_index"] - 1.0) * 1e6, 2e-3) << row;
  }
}

TEST_F(Gases, SlantPathsMatchTheItuWorkbook) {
  for (const auto& row : testing::reference_rows("p676/slant_path_itu.csv")) {
    const SlantPath path(row["f_ghz"], mean_global_atmosphere(7.5, 0.0), row["h_lower_km"],
                         row["h_upper_km"]);
    EXPECT_NEAR(path.gas_loss_db(row["apparent_elevation_deg"]), row["attenuation_db"], 1e-4)
        << row;
  }
}

TEST_F(Gases, SlantPathsMatchTheReferenceProgramDownToTheHorizon) {
  // Unlike the workbook, that program lets the stratosphere dry out below P.835's mixing ratio.
  const auto atmosphere = [standard = mean_global_atmosphere(7.5, 0.0)](double height_km) {
    const Air air = standard(height_km);
    return Air{air.pressure_hpa, air.temp_k, 7.5 * exp(-height_km / 2.0)};
  };
  for (const auto& row : testing::reference_rows("p619/gas_earth_space.csv")) {
    const SlantPath path(row["f_ghz"], atmosphere, row["altitude_km"]);
    ASSERT_NEAR(path.gas_loss_db(row["apparent_elevation_deg"]) / row["attenuation_db"], 1.0, 1e-4)
        << row;
  }
}

TEST_F(Gases, SlantPathsAgreeWithSharc) {
  for (const auto& row : testing::reference_rows("sharc/points/p619_gas_and_spreading.csv")) {
    // Lower down, SHARC's fault in the refractive index shows: see docs/methods/propagation.md.
    if (row["elevation_deg"] < 5.0) continue;
    const double ground_km = row["station_altitude_m"] / 1000.0;
    const SlantPath path(row["frequency_mhz"] / 1000.0,
                         mean_global_atmosphere(row["surface_water_vapour_g_m3"], ground_km),
                         ground_km);
    EXPECT_NEAR(path.gas_loss_db(row["elevation_deg"]) / row["gaseous_db"], 1.0, 0.01) << row;
  }
}

TEST(SlantPath, InUniformAirIsTheChordTimesTheSpecificAttenuation) {
  const SlantPath path(
      23.8, [](double /*height_km*/) { return Air{}; }, 2.0, 10.0);
  const double db_km =
      specific_attenuation(23.8, 1013.25 - 7.5 * 288.15 / 216.7, 288.15, 7.5).total_db_km();
  for (const double elevation_deg : {-1.0, 0.0, 20.0, 90.0}) {
    const double rise_km = 6373.0 * sin(elevation_deg * std::numbers::pi / 180.0);
    const double chord_km = sqrt(square(rise_km) + square(6381.0) - square(6373.0)) - rise_km;
    EXPECT_NEAR(path.gas_loss_db(elevation_deg) / (db_km * chord_km), 1.0, 1e-6) << elevation_deg;
  }
}

TEST(RegionalAtmosphere, IsTheSameInBothHemispheresAndHasNoGreatSteps) {
  EXPECT_EQ(regional_atmosphere(-40, Season::winter)(0.0).water_vapour_g_m3, 3.4742);
  EXPECT_EQ(regional_atmosphere(-60, Season::summer)(0.0).water_vapour_g_m3, 8.988);
  EXPECT_EQ(regional_atmosphere(-10, Season::winter)(0.0).water_vapour_g_m3, 19.6542);
  for (const double lat_deg : {10.0, 40.0, 60.0}) {
    for (const Season season : {Season::summer, Season::winter}) {
      const Atmosphere atmosphere = regional_atmosphere(lat_deg, season);
      for (int step = 1; step < 790; ++step) {
        const Air lower = atmosphere((step - 1) * 0.1);
        const Air upper = atmosphere(step * 0.1);
        ASSERT_NEAR(upper.temp_k, lower.temp_k, 2.0) << lat_deg << " at " << step * 0.1;
        ASSERT_NEAR(upper.pressure_hpa / lower.pressure_hpa, 0.987, 0.005) << step * 0.1;
      }
    }
  }
}

}  // namespace
}  // namespace guardband::radio
