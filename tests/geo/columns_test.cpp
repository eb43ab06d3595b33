#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "geo/degrees.hpp"
#include "geo/headings.hpp"

namespace guardband::geo {
namespace {

TEST(Degrees, EveryUsualSpellingGivesTheSameAngle) {
  for (const char* text : {"-45.51", "45.51S", "s 45,51", "45°30'36\"S", "45º 30′ 36″ South",
                           "-45 30 36", "45:30:36 S", "45-30-36S", "S45°30.6'", "-45d30m36s",
                           "45d30m36sS", "453036S", "4530.6S", "45S3036", "−45.51°", "-45.51 S"}) {
    const ParsedDegrees angle = parse_degrees(text, Axis::latitude);
    EXPECT_EQ(angle.fault, "") << text;
    EXPECT_NEAR(angle.value_deg, -45.51, 1e-12) << text;
  }
  for (const char* text : {"1.5", "1.5E", "001E30", "00130E", "0013000E", "E 1 30", "1.50E+00"})
    EXPECT_EQ(parse_degrees(text, Axis::longitude).value_deg, 1.5) << text;
  EXPECT_EQ(parse_degrees("-0 30 0", Axis::longitude).value_deg, -0.5);
}

TEST(Degrees, WhatIsInDoubtIsRefused) {
  for (const char* text : {"45.5E", "-45.5N", "45 61 0 N", "45.5 30 N", "45 30 0 0", "45°30\"", "N",
                           "nan", "45N 30S", "45 O"})
    EXPECT_NE(parse_degrees(text, Axis::latitude).fault, "") << text;
}

TEST(Degrees, SeededAnglesComeBackFromMinutesAndSeconds) {
  std::mt19937 engine(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto tenths = static_cast<int>(engine() % (180 * 36'000));
    const bool is_west = engine() % 2 == 0;
    for (const char* form : {"{}°{}'{:.1f}\"{}", "{:03}{:02}{:04.1f}{}"}) {
      const std::string text = fmt::format(fmt::runtime(form), tenths / 36'000, tenths / 600 % 60,
                                           (tenths % 600) / 10.0, is_west ? 'W' : 'E');
      ASSERT_NEAR(parse_degrees(text, Axis::longitude).value_deg,
                  (is_west ? -tenths : tenths) / 36'000.0, 1e-11)
          << text;
    }
  }
}

/// NaN if the heading is not of that quantity.
double one_under(std::string_view heading, const Quantity& quantity) {
  const std::optional<HeadingMatch> found = match(heading, quantity);
  if (!found) return std::nan("");
  return found->unit != nullptr ? found->unit->converted(1.0, *quantity.unit()) : 1.0;
}

TEST(Headings, GiveTheirUnits) {
  const Quantity height{"height_m", "height", job::Range{0, 1}};
  for (const char* heading : {"height_ft", "Antenna Height (ft)", "HEIGHT [feet] AGL",
                              "AntHeightFt", "Height above ground in feet"})
    EXPECT_EQ(one_under(heading, height), 0.3048) << heading;
  for (const char* heading :
       {"Height (m AMSL)", "Tower height (m)", "Height (yd)", "site_height", "tx_ant_height"}) {
    EXPECT_TRUE(std::isnan(one_under(heading, height))) << heading;
    EXPECT_TRUE(might_be_quantity(heading)) << heading;
  }
  const Quantity power{"power_dbm", "power", job::Range{0, 1}, true};
  EXPECT_EQ(one_under("Power (W)", power), 30.0);
  EXPECT_EQ(one_under("Power (mW)", power), 0.0);
  EXPECT_EQ(one_under("power_dbw", power), 31.0);
  for (const char* heading : {"Power (MW)", "Power (dBm/MHz)", "Power (dB)"})
    EXPECT_TRUE(std::isnan(one_under(heading, power))) << heading;
  EXPECT_EQ(one_under("Gain (dBd)", {"gain_dbi", "gain", job::Range{0, 1}}), 3.15);
  EXPECT_EQ(one_under("Freq GHz", {"freq_mhz", "freq", job::Range{0, 1}}), 1000.0);
}

}  // namespace
}  // namespace guardband::geo
