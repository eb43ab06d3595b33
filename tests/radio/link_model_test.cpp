#include "guardband/radio/propagation/rooftop.hpp"
#include "support/reference.hpp"

namespace guardband::radio {
namespace {

using LinkModels = testing::WithSharedData;

TEST_F(LinkModels, MatchSharc) {
  for (const auto& row : testing::reference_rows("sharc/points/imt_path_loss.csv")) {
    const std::string name = row.text("model");
    const LinkGeometry link{row["frequency_mhz"], row["bs_height_m"], row["ue_height_m"]};
    const LinkModel model = name == "UMa"   ? uma_model(link, LinkForm::sharc)
                            : name == "UMi" ? umi_model(link, LinkForm::sharc)
                            : name == "InH"
                                ? indoor_office_model(link.freq_mhz)
                                : single_law_model(abg_law(3.4, 19.2, 2.3, 6.5, link.freq_mhz));
    const double decades = log10(row["distance_3d_m"]);
    const double ground_m = row["distance_2d_m"];
    EXPECT_NEAR(obstructed_loss_db(decades, model), row["nlos_db"], 1e-4) << row;
    if (name == "ABG") continue;
    EXPECT_NEAR(clear_loss_db(decades, model), row["los_db"], 1e-4) << row;
    EXPECT_NEAR(los_probability(ground_m, model), row["los_probability"], 1e-6) << row;
    if (name != "UMi") continue;
    EXPECT_NEAR(los_probability(ground_m, umi_model(link, LinkForm::sharc, 29.0)),
                row["los_probability_factor_29"], 1e-6);
  }
}

TEST(LinkModel, UmaHasTodaysFormAndSharcs) {
  const LinkGeometry link{3500, 25, 1.5};
  const double decades = log10(std::hypot(500, 23.5));
  EXPECT_NEAR(clear_loss_db(decades, uma_model(link, LinkForm::tr38901)), 98.27, 0.005);
  EXPECT_NEAR(obstructed_loss_db(decades, uma_model(link, LinkForm::tr38901)), 129.92, 0.005);
  EXPECT_NEAR(clear_loss_db(decades, uma_model(link, LinkForm::sharc)), 97.32, 0.005);
}

TEST(LinkModel, UmiFollowsTr38901BeyondItsBreakpoint) {
  const LinkModel model = umi_model({3500, 10, 1.5}, LinkForm::tr38901);
  const double decades = log10(std::hypot(1000, 8.5));
  const double clear_db =
      32.4 + 40 * decades + 20 * log10(3.5) - 9.5 * log10(210 * 210 + 8.5 * 8.5);
  const double obstructed_db = 22.4 + 35.3 * decades + 21.3 * log10(3.5);
  EXPECT_NEAR(link_loss_db(decades, true, 1.0, model), clear_db + 4.0, 1e-9);
  EXPECT_NEAR(link_loss_db(decades, false, -1.0, model), obstructed_db - 7.82, 1e-9);
}

TEST(FreeSpace, LosesTheTextbookValueOverAKilometreAtAGigahertz) {
  EXPECT_NEAR(free_space_loss_db(1000.0, 1000.0), 92.448, 0.001);
  EXPECT_NEAR(clear_loss_db(3.0, free_space_model(1000.0)), 92.448, 0.001);
}

// The expected values at 40 GHz are those of SHARC's unit tests.
TEST(Rooftop, MatchesSharcsPublishedValues) {
  const CityBlock roofs(ShortPath::over_roofs, 40'000);
  const std::vector<std::pair<double, double>> losses_db{
      {10, 84.48}, {30, 94.02}, {60, 100.72}, {90, 104.75}, {300, 139.33}, {1000, 162.28}};
  for (const auto& [distance_m, loss_db] : losses_db) {
    EXPECT_NEAR(over_roofs_loss_db(distance_m, 0.0, roofs), loss_db, 0.02) << distance_m;
  }
  EXPECT_EQ(floors_loss_db(8.5), 150.0);
  EXPECT_EQ(floors_loss_db(2.5), 50.0);
}

TEST(Rooftop, BlendsLossAndShadowingBetweenItsRegions) {
  const CityBlock roofs(ShortPath::over_roofs, 40'000);
  const auto loss_db = [&](double distance_m, double deviate) {
    return over_roofs_loss_db(distance_m, deviate, roofs);
  };
  EXPECT_NEAR(loss_db(45, 0), (loss_db(35, 0) + loss_db(55, 0)) / 2, 1e-6);
  EXPECT_NEAR(loss_db(180, 0), (loss_db(100, 0) + loss_db(260, 0)) / 2, 1e-6);
  EXPECT_NEAR(loss_db(45, 1) - loss_db(45, 0), 3.48 / 2, 1e-9);
  EXPECT_NEAR(loss_db(180, 1) - loss_db(180, 0), (3.48 + 6.89) / 2, 1e-9);
}

TEST(Rooftop, DiffractsOverTheRoofsEdge) {
  const CityBlock roofs(ShortPath::over_roofs, 40'000);
  // 70 m along the roof's length and 17.5 m down: the edge is 14 m above the ray, 60 and 19.3 m
  // from its ends. Deep in the shadow the loss is 20 log10(pi sqrt(2) nu).
  const double nu = 14.0 * sqrt(2.0 / 0.0074948 * (1 / 60.01 + 1 / 19.29));
  EXPECT_NEAR(roof_edge_loss_db(70.0, 0.0, 17.5, roofs), 12.95 + 20 * log10(nu), 0.1);
  EXPECT_EQ(roof_edge_loss_db(0.0, 80.0, -1.5, roofs), 0.0);
}

TEST(Rooftop, AWallMountedDishSeesOnlyTheBuildingOpposite) {
  const CityBlock street(ShortPath::street_canyon, 40'000);
  EXPECT_NEAR(wall_mounted_loss_db(0.0, -10.0, 10.0, 0.0, street), 84.49, 0.01);
  EXPECT_NEAR(wall_mounted_loss_db(0.0, 55.0, 80.0, 0.0, street), 103.35, 0.01);
  EXPECT_NEAR(wall_mounted_loss_db(-200.0, 0.0, 200.0, 0.0, street), 140.05, 0.01);
}

}  // namespace
}  // namespace guardband::radio
