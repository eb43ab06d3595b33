#include "guardband/radio/propagation/p619.hpp"

#include "support/reference.hpp"

namespace guardband::radio {
namespace {

using P619 = testing::WithSharedData;

TEST_F(P619, RefractionMatchesTheReferenceProgram) {
  for (const auto& row : testing::reference_rows("p619/refraction.csv")) {
    const double angle_deg = row["elevation_deg"];
    const double height_km = row["altitude_km"];
    EXPECT_NEAR(beam_spreading_db(angle_deg, height_km), row["beam_spreading_db"], 1e-7) << row;
    EXPECT_NEAR(apparent_elevation_deg(angle_deg, height_km), row["apparent_from_free_space_deg"],
                1e-7);
    EXPECT_NEAR(free_space_elevation_deg(angle_deg, height_km), row["free_space_from_apparent_deg"],
                1e-7);
  }
}

TEST_F(P619, BeamSpreadingMatchesSharc) {
  for (const auto& row : testing::reference_rows("sharc/points/p619_gas_and_spreading.csv")) {
    EXPECT_NEAR(beam_spreading_db(row["elevation_deg"], row["station_altitude_m"] / 1000.0),
                row["beam_spreading_earth_to_space_db"], 1e-6);
  }
}

TEST_F(P619, ScintillationFadesMatchTheItuWorkbook) {
  for (const auto& row : testing::reference_rows("p619/scintillation_p618_itu.csv")) {
    const double gain =
        row["efficiency"] * square(core::pi * row["diameter_m"] * row["f_ghz"] / 0.3);
    const double sigma_db = scintillation_sigma_db(sin(core::to_radians(row["elevation_deg"])),
                                                   gain, {row["f_ghz"], row["Nwet"]});
    EXPECT_NEAR(sigma_db, row["sigma_db"], 1e-6) << row;
    EXPECT_NEAR(sigma_db * scintillation_deviate(1.0 - row["p_percent"] / 100.0), row["fade_db"],
                1e-5);
  }
}

TEST(Scintillation, EnhancesHalfTheTimeAndVanishesOnAVastAperture) {
  EXPECT_NEAR(scintillation_deviate(0.01), -2.672, 1e-12);
  EXPECT_NEAR(scintillation_deviate(0.5), 0.0, 0.01);
  EXPECT_EQ(scintillation_sigma_db(1.0, 1e12, {20.0, 50.0}), 0.0);
}

}  // namespace
}  // namespace guardband::radio
