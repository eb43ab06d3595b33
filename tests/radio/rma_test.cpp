#include <gtest/gtest.h>

#include "guardband/radio/propagation/link_model.hpp"

namespace guardband::radio {
namespace {

TEST(Rma, MatchesNs3) {
  // From ThreeGppRmaPropagationLossModel of ns-3.37. The first breakpoint is at 770 m.
  const std::vector<std::array<double, 8>> rows{{700, 10, 35, 1.5, 5, 20, 60.30096, 60.30096},
                                                {700, 500, 35, 1.5, 5, 20, 84.63252, 104.84326},
                                                {700, 769, 35, 1.5, 5, 20, 88.82501, 112.04435},
                                                {700, 771, 35, 1.5, 5, 20, 88.87042, 112.08785},
                                                {700, 5000, 35, 1.5, 5, 20, 121.33105, 143.43945},
                                                {500, 100, 10, 1, 5, 5, 66.85229, 92.91068},
                                                {500, 110, 10, 1, 5, 5, 68.14511, 94.56742},
                                                {3500, 2000, 60, 4, 12, 30, 117.61775, 133.89818},
                                                {3500, 9000, 20, 2, 25, 10, 155.57782, 187.66054},
                                                {6000, 300, 150, 10, 50, 50, 109.95687, 109.95687},
                                                {26000, 4000, 10, 1, 40, 8, 166.84958, 255.35414},
                                                {30000, 40, 80, 7, 30, 45, 105.07017, 105.07017}};
  for (const auto& [freq_mhz, ground_m, bs_m, ue_m, building_m, street_m, los_db, nlos_db] : rows) {
    const LinkModel model = rma_model(bs_m, ue_m, {freq_mhz, building_m, street_m});
    const double decades = log10(std::hypot(ground_m, bs_m - ue_m));
    EXPECT_NEAR(clear_loss_db(decades, model), los_db, 1e-5) << ground_m;
    EXPECT_NEAR(obstructed_loss_db(decades, model), nlos_db, 1e-5) << ground_m;
  }
}

TEST(Rma, HasTheShadowingAndTheChanceOfSightOfItsTables) {
  const LinkModel model = rma_model(35, 1.5, {700, 5, 20});
  const auto shadowing_db = [&](double slant_m, bool is_clear) {
    return link_loss_db(log10(slant_m), is_clear, 1.0, model) -
           link_loss_db(log10(slant_m), is_clear, 0.0, model);
  };
  EXPECT_NEAR(shadowing_db(700, true), 4.0, 1e-9);
  EXPECT_NEAR(shadowing_db(800, true), 6.0, 1e-9);
  EXPECT_NEAR(shadowing_db(700, false), 8.0, 1e-9);
  EXPECT_EQ(los_probability(5.0, model), 1.0);
  EXPECT_NEAR(los_probability(1010.0, model), 0.367879, 1e-6);
}

}  // namespace
}  // namespace guardband::radio
