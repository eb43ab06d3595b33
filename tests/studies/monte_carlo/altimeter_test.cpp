#include <gmock/gmock.h>

#include "studies/monte_carlo/run.hpp"

namespace guardband::studies::monte_carlo {
namespace {

/// Altimeter D1, 1 km straight above one station of 46 dBm at 3700 MHz.
results::Table altimeter_criteria(const Overrides& overrides) {
  return run_main(bare_link +
                  Overrides{"network.freq_mhz=3700", "network.bandwidth_mhz=100",
                            "emission={mask={offset_mhz=[0], dbm_mhz=[-30]}}",
                            "victim={preset='M.2059-D1', height_m=1006}",
                            "criterion={name='own', exceeded_pct=50}"} +
                  overrides)
      .table("criteria");
}

constexpr double loss_at_3700_mhz_db = 103.812;
constexpr double loss_at_4300_mhz_db = 105.117;

TEST(AltimeterVictim, DesensitisationAndFalseAltitudesAreDensities) {
  // Both side bands count.
  const double density_dbm_mhz = -30.0 + 11.0 - loss_at_4300_mhz_db + 3.010;
  EXPECT_NEAR(numbers_of(altimeter_criteria({}), "margin_db")[0], -112.0 - density_dbm_mhz, 0.011);
  EXPECT_NEAR(numbers_of(altimeter_criteria({"victim.limit=false-altitude"}), "margin_db")[0],
              -103.0 - density_dbm_mhz, 0.011);
}

TEST(AltimeterVictim, OverloadCountsTheChannelPastTheFilter) {
  const results::Table criteria =
      altimeter_criteria({"victim.limit=overload", "victim.altimeter.cable_loss_db=6"});
  EXPECT_EQ(numbers_of(criteria, "limit")[0], -60.0);
  EXPECT_NEAR(numbers_of(criteria, "value")[0], 16.0 + 11.0 - 6.0 - 4.389 - loss_at_3700_mhz_db,
              0.011);
}

TEST(AltimeterVictim, LooksStraightDown) {
  // 45 degrees off the nadir, and 3 dB farther.
  EXPECT_NEAR(numbers_of(altimeter_criteria({}), "value")[0] -
                  numbers_of(altimeter_criteria({"victim.x_m=1000"}), "value")[0],
              12.0 * 0.75 * 0.75 + 3.01, 0.02);
}

TEST(AltimeterVictim, OtherVictimsNeedALevel) {
  EXPECT_THAT(main_error({"criterion={exceeded_pct=1}"}),
              ::testing::HasSubstr("give exactly one of"));
}

}  // namespace
}  // namespace guardband::studies::monte_carlo
