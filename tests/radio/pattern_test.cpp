#include "guardband/radio/antenna/pattern.hpp"

#include <gmock/gmock.h>

#include <map>

#include "guardband/core/units.hpp"
#include "support/errors.hpp"
#include "support/reference.hpp"

namespace guardband::radio {
namespace {

using Patterns = testing::WithSharedData;

std::shared_ptr<const Pattern> pattern_of(const std::string& keys, double freq_mhz = 29'000) {
  const job::Section job = job::Section::from_toml({job::table("antenna", pattern_keys(), "")},
                                                   "antenna = { " + keys + " }");
  return read_pattern(job.table("antenna"), freq_mhz);
}

TEST_F(Patterns, MatchSharc) {
  // SHARC takes c as 3e8 m/s, but for SA.509; a frequency scaled by this has its wavelength.
  constexpr double sharc = core::speed_of_light_m_s / 3e8;
  const std::string beam = ", gain_dbi = 46.6, beamwidth_deg = 0.65";
  const std::string earth_station = ", gain_dbi = 32, diameter_m = 1.8";
  const std::map<std::string, std::shared_ptr<const Pattern>> columns{
      {"rs1813_dbi", pattern_of("pattern = 'RS.1813', diameter_m = 2.2", 23'900 * sharc)},
      {"fss_ss_dbi", pattern_of("pattern = 'S.672-SHARC'" + beam)},
      {"s672_dbi", pattern_of("pattern = 'S.672'" + beam)},
      {"s1528_dbi", pattern_of("pattern = 'S.1528'" + beam)},
      {"modified_s465_dbi", pattern_of("pattern = 'S.465-modified', gain_dbi = 32")},
      {"f699_dbi",
       pattern_of("pattern = 'F.699', gain_dbi = 36.9, diameter_m = 0.3", 27'250 * sharc)},
      {"f1891_dbi", pattern_of("pattern = 'F.1891', gain_dbi = 28.1")},
      {"sa509_dbi", pattern_of("pattern = 'SA.509', diameter_m = 15, efficiency = 1", 43'000)},
      {"s465_dbi", pattern_of("pattern = 'S.465'" + earth_station, 43'000)},
      {"s580_dbi", pattern_of("pattern = 'S.580-SHARC'" + earth_station, 43'000)},
      {"rs1861_9a_dbi", pattern_of("pattern = 'RS.1861-9a', gain_dbi = 52")},
      {"rs1861_9b_dbi", pattern_of("pattern = 'RS.1861-9b', gain_dbi = 52")},
      {"rs1861_9c_dbi", pattern_of("pattern = 'RS.1861-9c'")}};
  for (const auto& row : testing::reference_rows("sharc/points/antenna_off_axis.csv")) {
    for (const auto& [column, pattern] : columns) {
      EXPECT_NEAR(pattern->off_axis_gain_dbi(row["off_axis_deg"]), row[column], 0.002)
          << column << ", " << row;
    }
  }
}

TEST_F(Patterns, RadarMatchesSharc) {
  const auto radar = pattern_of("pattern = 'M.1466', gain_dbi = 30");
  for (const auto& row : testing::reference_rows("sharc/points/antenna_m1466.csv")) {
    EXPECT_EQ(radar->gain_dbi(row["azimuth_offset_deg"], row["elevation_offset_deg"]),
              row["gain_dbi"])
        << row;
  }
}

TEST(Pattern, EveryOneIsFiniteAndBelowItsPeakAtTheAwkwardAngles) {
  const job::Keys keys = pattern_keys();
  for (const std::string& name : keys.front().choices) {
    if (name == "measured") continue;
    const auto pattern = pattern_of("pattern = '" + name +
                                    "', gain_dbi = 42, beamwidth_deg = 1, beamwidth_h_deg = 65, "
                                    "beamwidth_v_deg = 10");
    for (const double angle_deg : {0.0, 1e-9, 90.0, 180.0 - 1e-9, 180.0}) {
      for (const double gain_dbi :
           {pattern->off_axis_gain_dbi(angle_deg), pattern->gain_dbi(-angle_deg, 0.0),
            pattern->gain_dbi(0.0, std::min(angle_deg, 90.0))}) {
        EXPECT_TRUE(std::isfinite(gain_dbi)) << name << " at " << angle_deg;
        EXPECT_LE(gain_dbi, pattern->peak_gain_dbi() + 1e-9) << name << " at " << angle_deg;
      }
    }
    EXPECT_NEAR(pattern->off_axis_gain_dbi(0.0), 42.0, 1e-9) << name;
  }
}

TEST(Pattern, F1245HasOneFormForSmallDishesAndOneForLarge) {
  // 13.573 wavelengths across.
  const auto small = pattern_of("pattern = 'F.1245-2', gain_dbi = 30, efficiency = 0.55");
  EXPECT_NEAR(small->main_lobe_edge_deg(), 4.889, 0.001);
  EXPECT_NEAR(small->off_axis_gain_dbi(2), 28.158, 0.001);
  EXPECT_NEAR(small->off_axis_gain_dbi(10), 8.337, 0.001);
  EXPECT_NEAR(small->off_axis_gain_dbi(90), -8.663, 0.001);
  // 200 wavelengths.
  const auto large = pattern_of("pattern = 'F.1245-2', diameter_m = 2", 29'979.2458);
  EXPECT_NEAR(large->off_axis_gain_dbi(0.45), 36.515, 0.001);
  EXPECT_NEAR(large->off_axis_gain_dbi(10), 4.0, 1e-9);
  EXPECT_NEAR(large->off_axis_gain_dbi(48), -13.0, 1e-9);
}

TEST(Pattern, EarthStationEnvelopesFollowTheirRecommendations) {
  const auto gain_dbi = [](const std::string& name, double azimuth_deg, double elevation_deg = 0) {
    return pattern_of("pattern = '" + name + "', diameter_m = 2", 29'979.2458)
        ->gain_dbi(azimuth_deg, elevation_deg);
  };
  EXPECT_NEAR(gain_dbi("F.1245+S.465", 0.6), 36.515, 0.001);
  EXPECT_NEAR(gain_dbi("F.1245+S.465", 0, 10), 7.0, 1e-9);
  EXPECT_NEAR(gain_dbi("S.580", 25), -3.5, 1e-9);
  EXPECT_NEAR(gain_dbi("S.580", 40), -8.051, 0.001);
  EXPECT_NEAR(gain_dbi("S.1855", 5), 11.526, 0.001);
  EXPECT_NEAR(gain_dbi("S.1855", 0, 5), 14.526, 0.001);
  EXPECT_NEAR(gain_dbi("S.1855", 8), 7.9, 1e-9);
  EXPECT_NEAR(gain_dbi("RR-AP7", 0.6), 33.515, 0.001);
  EXPECT_NEAR(gain_dbi("RR-AP7", 36.1), -10.0, 1e-9);
}

TEST(Pattern, SectorMatchesSharcsPublishedValues) {
  const auto sector = pattern_of("pattern = 'F.1336', gain_dbi = 18, beamwidth_h_deg = 65");
  EXPECT_NEAR(sector->gain_dbi(30, 0), 18 - 2.55, 0.01);
  EXPECT_NEAR(sector->gain_dbi(0, -45), 18 - 18.90, 0.01);
  EXPECT_NEAR(sector->gain_dbi(30, -45), -1.48, 0.01);
  EXPECT_NEAR(sector->gain_dbi(150, -90), -6.45, 0.01);
}

TEST(Pattern, AWideSectorMatchesPycraf) {
  const auto sector = pattern_of("pattern = 'F.1336', gain_dbi = 16, beamwidth_h_deg = 120");
  EXPECT_NEAR(sector->gain_dbi(180, 60), -2.45, 0.005);
  EXPECT_NEAR(sector->gain_dbi(120, 45), -3.16, 0.005);
  EXPECT_NEAR(sector->gain_dbi(90, 30), -1.40, 0.005);
  EXPECT_NEAR(sector->gain_dbi(60, 30), -1.11, 0.005);
}

TEST(Pattern, IsNamedWithOrWithoutItsEdition) {
  EXPECT_EQ(pattern_of("pattern = 'F.1245', gain_dbi = 40")->edition(), "ITU-R F.1245-2");
  EXPECT_EQ(pattern_of("pattern = 'S.465-6', gain_dbi = 40")->edition(), "ITU-R S.465-6");
  EXPECT_THAT(testing::input_error_of([] { return pattern_of("pattern = 'S.465-5'"); }),
              ::testing::HasSubstr("is not one of"));
}

TEST(Pattern, F1336TiltsItsBeamAndLowersItsAverageSidelobes) {
  const std::string keys = "pattern = 'F.1336', gain_dbi = 18, beamwidth_h_deg = 65, ";
  EXPECT_NEAR(pattern_of(keys + "electrical_tilt_deg = 6")->gain_dbi(0, -6), 18, 1e-9);
  EXPECT_NEAR(pattern_of(keys + "sidelobes = 'average'")->gain_dbi(0, -45), 18 - 21.90, 0.01);
  // 10 dBi makes the beam 10.76 degrees wide.
  const auto omni = pattern_of("pattern = 'F.1336-omni', gain_dbi = 10, k = 0");
  EXPECT_NEAR(omni->gain_dbi(123, 5.38), 7, 1e-9);
  EXPECT_NEAR(omni->gain_dbi(0, -43.04), -2 - 15 * log10(4.0), 1e-9);
}

TEST(Pattern, RefusesADishWhoseGainIsBelowItsSidelobes) {
  EXPECT_THAT(testing::input_error_of(
                  [] { return pattern_of("pattern = 'F.699', gain_dbi = 20, diameter_m = 3"); }),
              ::testing::HasSubstr("first side lobe"));
}

}  // namespace
}  // namespace guardband::radio
