#include "guardband/radio/spectrum/mask.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "support/errors.hpp"
#include "support/reference.hpp"

namespace guardband::radio {
namespace {

using Masks = testing::WithSharedData;
using ::testing::HasSubstr;

Mask mask_of(const std::string& toml, const Band& channel,
             Transmitter transmitter = Transmitter::base_station, double power_dbm = 46) {
  return read_mask(job::Section::from_toml(mask_keys(), toml), channel, transmitter, power_dbm);
}

TEST_F(Masks, MatchSharc) {
  for (const auto& row : testing::reference_rows("sharc/points/spectral_mask_power.csv")) {
    const bool is_user = row.text("station") == "UE";
    const Band channel{row["imt_frequency_mhz"], row["imt_bandwidth_mhz"]};
    const std::string name = row.text("mask") == "IMT-2020" ? "IMT-2020" : "3GPP-E-UTRA";
    const Mask mask =
        mask_of("mask = '" + name + "'\nspurious_dbm_mhz = " + row.text("spurious_dbm_per_mhz"),
                channel, is_user ? Transmitter::user : Transmitter::base_station,
                is_user ? 22 : row["total_power_dbm"]);
    EXPECT_NEAR(unwanted_power_dbm(mask, channel,
                                   {row["victim_frequency_mhz"], row["victim_bandwidth_mhz"]}),
                row["power_dbm"], 0.001)
        << row;
  }
}

TEST(Mask, ATableIsIntegratedExactlyOnBothSides) {
  const Band channel{1000, 20};
  const Mask mask =
      mask_of("mask = { offset_mhz = [0, 10, 10], dbm_mhz = [0, -10, -30] }", channel);
  const double slope_mw = 0.9 * 10 / std::numbers::ln10;
  EXPECT_NEAR(unwanted_power_dbm(mask, channel, {1015, 10}), 10 * std::log10(slope_mw), 1e-9);
  EXPECT_NEAR(unwanted_power_dbm(mask, channel, {1000, 240}), 10 * std::log10(2 * (slope_mw + 0.1)),
              1e-9);
  EXPECT_EQ(unwanted_power_dbm(mask, channel, {1000, 20}), -HUGE_VAL);
}

TEST(Mask, ANarrowUserChannelEndsItsMaskSooner) {
  const Band channel{2000, 5};
  const Mask mask =
      mask_of("mask = '3GPP-E-UTRA'\nspurious_dbm_mhz = -30", channel, Transmitter::user);
  EXPECT_NEAR(unwanted_power_dbm(mask, channel, {2010, 1}), -25, 1e-9);
  EXPECT_NEAR(unwanted_power_dbm(mask, channel, {2013, 1}), -30, 1e-9);
}

TEST(Mask, RefusesWhatItDoesNotCover) {
  const auto error_of = [](const std::string& toml) {
    return testing::input_error_of([&] { return mask_of(toml, {3500, 100}); });
  };
  EXPECT_THAT(error_of("mask = 'IMT-2020'"), HasSubstr("3GPP-E-UTRA"));
  EXPECT_THAT(error_of("mask = '3GPP-E-UTRA'"), HasSubstr("5, 10, 15 or 20"));
  EXPECT_THAT(error_of("mask = { offset_mhz = [0, 1], dbm_mhz = [0] }"), HasSubstr("1 levels"));
  EXPECT_THAT(error_of("mask = { offset_mhz = [1, 0], dbm_mhz = [0, 0] }"), HasSubstr("decrease"));
}

}  // namespace
}  // namespace guardband::radio
