// Antennas of closed form, written as makers write them.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "guardband/radio/antenna/pattern.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::radio {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

struct ReadAntenna {
  explicit ReadAntenna(std::string_view content, std::vector<job::Setting> settings = {},
                       double freq_mhz = 2000.0) {
    testing::ScratchFolder folder;
    settings.push_back({"pattern", "measured"});
    settings.push_back({"file", folder.write("a.txt", content)});
    const job::Section antenna = job::Section::from_settings(pattern_keys(), settings);
    pattern = read_pattern(antenna, freq_mhz);
    warnings = antenna.warnings();
    assumptions = antenna.assumptions();
    readings = antenna.readings();
  }

  [[nodiscard]] double operator()(double azimuth_deg, double elevation_deg) const {
    return pattern->gain_dbi(azimuth_deg, elevation_deg);
  }

  std::shared_ptr<const Pattern> pattern;
  std::vector<std::string> warnings;
  std::vector<std::string> assumptions;
  std::vector<std::string> readings;
};

std::string refusal_of(std::string_view content) {
  return testing::input_error_of([&] { return ReadAntenna(content); });
}

using Level = std::function<double(double angle_deg)>;

/// A panel that is wider to the right than to the left, and tilted 6 degrees down.
double across_db(double right_deg) {
  const double angle_deg = std::remainder(right_deg, 360.0);
  return -std::min(12.0 * std::pow(angle_deg / (angle_deg > 0.0 ? 70.0 : 60.0), 2), 30.0);
}
double upright_db(double down_deg) {
  return -std::min(12.0 * std::pow(std::remainder(down_deg - 6.0, 360.0) / 10.0, 2), 30.0);
}

/// `form` takes the angle and the value.
std::string lines_of(std::string_view form, int first_deg, int count, const Level& value) {
  std::string text;
  for (int angle_deg = first_deg; angle_deg < first_deg + count; ++angle_deg)
    text += fmt::format(fmt::runtime(form), angle_deg, value(angle_deg));
  return text;
}

std::string msi_cuts(double sign = -1.0, double shift_db = 0.0, double turn_deg = 0.0) {
  return "HORIZONTAL 360\n" +
         lines_of("{}\t{:.3f}\n", 0, 360,
                  [=](double a) { return sign * across_db(a - turn_deg) + shift_db; }) +
         "VERTICAL 360\n" +
         lines_of("{} {:.3f}\n", 0, 360, [=](double a) { return sign * upright_db(a) + shift_db; });
}

std::string nsma_panel(std::string_view header, const Level& unit) {
  return fmt::format(
      "REVNUM:,NSMA WG16.99.050\n{}\nELTILT:,6.0,0.5\nNUMCUT:,2\nPATCUT:,H\nPOLARI:,V/V\n"
      "NUPOIN:,360\n{}PATCUT:,V ! upwards\nPOLARI:,V/V\nNUPOIN:,361\n{}ENDFIL:,EOF\n",
      header, lines_of("{},{:.6f},\n", -180, 360, [&](double a) { return unit(across_db(a)); }),
      lines_of("{}, {:.6f}\n", -180, 361, [&](double a) { return unit(upright_db(-a)); }));
}

/// Its horizontal cut is level, so it passes above the peak.
std::string radio_mobile_panel(int vertical_count) {
  return lines_of("{1:.3f}\n", 0, 360, [](double a) { return across_db(a) + upright_db(0.0); }) +
         lines_of("{1:.3f}\n", -90, vertical_count, upright_db);
}

TEST(MakersFiles, OnePanelHasTheSameGainsInEveryForm) {
  std::string with_commas = "Gain: 17,0dBi\n" + msi_cuts();
  std::ranges::replace(with_commas, '.', ',');
  const std::vector<job::Setting> gain{{"gain_dbi", "17"}};
  const std::vector<ReadAntenna> forms{
      ReadAntenna("NAME x\nGAIN 17 dBi (14.85 dBd)\nTILT ELECTRICAL\n" + msi_cuts()),
      ReadAntenna("GAIN 14.85 dBd (17 dBi)\nELECTRICAL_TILT -6\n" + msi_cuts()),
      ReadAntenna("80010000\nFREQUENCY 1.71-2.17 GHz\nGAIN (dBi) 17 +/- 0.5\n" + msi_cuts()),
      ReadAntenna("GAIN 14.85 (17 dBi)\n" + msi_cuts()),
      ReadAntenna("GAIN 17\nGAIN_UNIT dBi\n" + msi_cuts()),
      ReadAntenna("GAIN 17 dBi\n" + msi_cuts(1.0)),
      ReadAntenna("GAIN 17 dBi\n" + msi_cuts(1.0, 17.0)),
      ReadAntenna(with_commas),
      ReadAntenna(nsma_panel("GUNITS:,DBD/DBR\nMDGAIN:,14.85,0.5", std::identity())),
      ReadAntenna(nsma_panel("GUNITS:,DBI/DBI", [](double db) { return db + 17.0; })),
      ReadAntenna(nsma_panel("GUNITS:,DBI/DBD\nMDGAIN:,17", [](double db) { return db + 14.85; })),
      ReadAntenna(nsma_panel("GUNITS:,DBI/LIN\nMDGAIN:,17",
                             [](double db) { return std::pow(10.0, db / 20.0); })),
      ReadAntenna(radio_mobile_panel(360), gain),
      ReadAntenna(radio_mobile_panel(181), gain),
      ReadAntenna(radio_mobile_panel(180), gain)};
  for (std::size_t i = 0; i < forms.size(); ++i) {
    SCOPED_TRACE(i);
    EXPECT_NEAR(forms[i].pattern->peak_gain_dbi(), 17.0, 1e-3);
    EXPECT_NEAR(forms[i](0, -6), 17.0, 1e-3);
    EXPECT_NEAR(forms[i](0, 4), 17.0 - 12.0, 1e-3);
    EXPECT_NEAR(forms[i](-35, -6), 17.0 - 3.0, 1e-3);
    EXPECT_NEAR(forms[i](-35, 0), 17.0 - 3.0 - 4.32, 1e-3);
    EXPECT_NEAR(forms[i](60, 0), 17.0 - 12.0 - 4.32, 1e-3);
    EXPECT_THAT(forms[i].warnings, IsEmpty());
  }
}

TEST(MakersFiles, MsiSaysWhatItAssumesAndLeavesOut) {
  const ReadAntenna plain("NAME x\nH_WIDTH 65\nGAIN 15\n" + msi_cuts());
  EXPECT_THAT(plain.assumptions, ElementsAre(HasSubstr("in dBd as the format has it: 17.15 dBi")));
  EXPECT_THAT(plain.readings, ElementsAre(HasSubstr("not used: NAME and H_WIDTH")));

  const ReadAntenna second("FREQUENCY 900\nGAIN 14 dBi\n" + msi_cuts() +
                           "FREQUENCY 1900\nGAIN 18 dBi\n" + msi_cuts());
  EXPECT_EQ(second.pattern->peak_gain_dbi(), 18.0);
  EXPECT_THAT(second.warnings, ElementsAre(HasSubstr("only number 2")));

  const auto warnings_of = [](const std::string& header) {
    return ReadAntenna(header + "\nGAIN 17 dBi\n" + msi_cuts()).warnings;
  };
  EXPECT_THAT(
      ReadAntenna("GAIN 17 dBi (14.85 dBd)\n" + msi_cuts(), {{"gain_dbi", "19.15"}}).warnings,
      ElementsAre(HasSubstr("leave it out to get 17 dBi")));
  EXPECT_THAT(warnings_of("FREQUENCY 900"), ElementsAre(HasSubstr("for 900 MHz")));
  EXPECT_THAT(warnings_of("TILT 12"), ElementsAre(HasSubstr("peaks 6 degrees below")));
  EXPECT_THAT(warnings_of("MECHANICAL_TILT 2"), ElementsAre(HasSubstr("not applied")));
  EXPECT_THAT(refusal_of("GAIN 17 dBd (14.85 dBi)\n" + msi_cuts()),
              HasSubstr("a.txt:1: the gains"));
  EXPECT_THAT(refusal_of("GAIN 17 dBi\n" + msi_cuts(1.0, 8.0)), HasSubstr("both signs"));
}

TEST(MakersFiles, ATiltedPanelHasTheBackLobeThatBothCutsShow) {
  const ReadAntenna panel(
      "GAIN 18 dBi\nHORIZONTAL 4\n0 0\n90 20\n180 25\n270 20\n"
      "VERTICAL 6\n0 18\n8 0\n90 45\n150 25\n200 25\n270 45\n");
  EXPECT_NEAR(panel(180, -8), 18.0 - 25.0, 1e-9);
  EXPECT_NEAR(panel(90, -8), 18.0 - 20.0, 1e-9);
}

TEST(MakersFiles, APeakFarFromTheBoresightWarns) {
  const auto stray = [](const char* direction) {
    return Contains(::testing::AllOf(HasSubstr("far from the boresight"), HasSubstr(direction)));
  };
  EXPECT_THAT(ReadAntenna("GAIN 17 dBi\n" + msi_cuts(-1.0, 0.0, 90.0)).warnings,
              stray("90 degrees to the right"));
  EXPECT_THAT(
      ReadAntenna("GAIN 9 dBi\nHORIZONTAL 2\n0 0\n180 0\nVERTICAL 4\n0 20\n90 0\n180 20\n270 30\n")
          .warnings,
      stray("90 degrees below"));
  EXPECT_THAT(ReadAntenna("angle,gain_dbi\n0,-10\n180,30\n").warnings, stray("180 degrees"));
  EXPECT_THAT(ReadAntenna("azimuth,elevation,gain_dbi\n0,0,-10\n90,0,-10\n0,60,9\n").warnings,
              stray("elevation 60"));
}

TEST(MakersFiles, ADishWithOneCutIsRound) {
  const ReadAntenna dish(
      "GUNITS:,DBI/DBR\nLOWFRQ:,5925\nHGHFRQ:,6425\nMDGAIN:,38\nPATFRE:,6175\nPATCUT:,AZ\n"
      "POLARI:,H/H\nNUPOIN:,5\nFSTLST:,-180,180\n-180,-60\n-10,-30\n0,0\n10,-30\n180,-60\n"
      "ENDFIL:,EOF\n",
      {}, 6175.0);
  EXPECT_EQ(dish.pattern->off_axis_gain_dbi(0), 38.0);
  EXPECT_NEAR(dish(0, 10), 8.0, 1e-9);
  EXPECT_THAT(dish.warnings, IsEmpty());
  EXPECT_THAT(dish.assumptions, ElementsAre(HasSubstr("turned about the boresight")));
}

TEST(MakersFiles, NsmaTakesTheNearestFrequencyAndTheHighestCoPolarCut) {
  const auto cut = [](const char* polarisation, int side_db) {
    return fmt::format("PATCUT:,AZ\nPOLARI:,{}\n0,0\n5,{}\n180,-60\n", polarisation, side_db);
  };
  const std::string text =
      "GUNITS:,DBI/DBR\nLOWFRQ:,6000\nHGHFRQ:,7000\nLWGAIN:,37\nMDGAIN:,38\nHGGAIN:,40\n"
      "PATFRE:,6000\n" +
      cut("H/H", -10) + "PATFRE:,7000\n" + cut("H/H", -30) + cut("H/V", -5) + cut("V/V", -25) +
      "ENDFIL:,EOF\n";
  const ReadAntenna both(text, {}, 6750.0);
  EXPECT_NEAR(both(-5, 0), 39.0 - 25.0, 1e-9);
  EXPECT_THAT(both.readings, ElementsAre(HasSubstr("cuts not used: AZ H/V")));
  EXPECT_THAT(both.assumptions, Contains(HasSubstr("only the cuts at 7000 MHz")));
  EXPECT_NEAR(ReadAntenna(text, {{"polarisation", "horizontal"}}, 6750.0)(5, 0), 9.0, 1e-9);
  EXPECT_THAT(ReadAntenna(text).warnings, ElementsAre(HasSubstr("for 6000 to 7000 MHz")));
}

TEST(MakersFiles, PlainNsmaKeepsItsStepsAndItsRings) {
  const std::string header =
      "Maker\nD1\nNONE\nNONE\nNONE\n12/31/96\n1234\n1900 - 2300 MHz\n30.5 dBi\n4.5\n";
  const std::string cuts =
      "HH 7\n-180 -50\n-10 -20\n0 0\n10 -20\n40 -20\n40 -35\n180 -50\nHV 2\n-180 -60\n180 -60\n"
      "ELHH 3\n-5 -12\n0 0\n5 -8\n";
  const ReadAntenna dish(header + cuts);
  EXPECT_NEAR(dish(-40, 0), 10.5, 1e-6);
  EXPECT_NEAR(dish(-40.001, 0), -4.5, 1e-3);
  EXPECT_NEAR(dish(0, 5), 22.5, 1e-6);
  EXPECT_NEAR(dish(0, -5), 18.5, 1e-6);
  EXPECT_NEAR(dish(-20, 20), 10.5,
              1e-6);  // 28 degrees off, where a sum of cuts would be far lower.
  EXPECT_THAT(dish.warnings, IsEmpty());
  EXPECT_THAT(refusal_of(header + cuts.substr(0, 26)),
              HasSubstr("a.txt:11: 7 angles are announced"));
}

TEST(MakersFiles, RadioMobileNeedsAGainAndWholeCuts) {
  const std::string level_cut = lines_of("{1:.3f}\n", 0, 360, across_db);
  const ReadAntenna first(level_cut, {{"gain_dbi", "10"}});
  EXPECT_NEAR(first(-70, 30), -2.0, 1e-3);
  EXPECT_THAT(first.assumptions, ElementsAre(HasSubstr("no vertical cut")));
  EXPECT_THAT(refusal_of(level_cut), HasSubstr("needs gain_dbi"));
  EXPECT_THAT(refusal_of(radio_mobile_panel(300)), HasSubstr("has 660 values"));
}

TEST(MakersFiles, ATableNamesItsUnusedColumns) {
  const ReadAntenna cut("Angle,Gain (dBd),Cross-polar (dB)\n0,10,-20\n180,-10,-30\n");
  EXPECT_NEAR(cut(0, 0), 12.15, 1e-9);
  EXPECT_THAT(cut.warnings, ElementsAre(HasSubstr("\"Cross-polar (dB)\" is not used")));
}

TEST(MakersFiles, EachFormatHasALimit) {
  const std::string blank(4'000'000, '\n');
  EXPECT_THAT(refusal_of(msi_cuts() + blank), HasSubstr("2 MB for an MSI file"));
  EXPECT_THAT(refusal_of("PATCUT:,AZ" + blank), HasSubstr("4 MB for an NSMA file"));
  EXPECT_THAT(refusal_of(radio_mobile_panel(0) + blank), HasSubstr("1 MB for a Radio Mobile file"));
  EXPECT_THAT(refusal_of("angle,gain" + blank), HasSubstr("lines for a pattern"));
}

}  // namespace
}  // namespace guardband::radio
