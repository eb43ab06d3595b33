#include <gmock/gmock.h>

#include "guardband/radio/antenna/pattern.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::radio {
namespace {

std::shared_ptr<const Pattern> measured(std::string_view content,
                                        const std::string& gain_dbi = "") {
  testing::ScratchFolder folder;
  std::vector<job::Setting> settings{{"pattern", "measured"},
                                     {"file", folder.write("p.txt", content)}};
  if (!gain_dbi.empty()) settings.push_back({"gain_dbi", gain_dbi});
  return read_pattern(job::Section::from_settings(pattern_keys(), settings), 3500);
}

TEST(MeasuredPattern, ACutIsSymmetricAndTakesTheHigherSide) {
  const auto cut = measured("off_axis_deg,gain_dbi\n0,0\n-4,-10\n4,-20\n10,-18\n", "30");
  EXPECT_NEAR(cut->gain_dbi(0, 2), 25, 1e-9);
  EXPECT_NEAR(cut->off_axis_gain_dbi(7), 11, 1e-9);
  EXPECT_NEAR(cut->off_axis_gain_dbi(180), 12, 1e-9);
  EXPECT_EQ(cut->main_lobe_edge_deg(), 4);
}

TEST(MeasuredPattern, AGridIsBilinearAndClosesBehind) {
  const auto grid = measured(
      "Elevation (deg);Azimuth (deg);Gain "
      "(dBi)\n0;0;10\n0;90;0\n0;270;-4,0\n20;0;6\n20;90;-8\n20;270;0\n");
  EXPECT_NEAR(grid->gain_dbi(45, 10), 2, 1e-9);
  EXPECT_NEAR(grid->gain_dbi(180, 0), -2, 1e-9);
  EXPECT_NEAR(grid->gain_dbi(-90, 60), 0, 1e-9);
  EXPECT_EQ(grid->peak_gain_dbi(), 10);
}

TEST(MeasuredPattern, MsiRunsClockwiseAndDownwardsInDbd) {
  const std::string cuts =
      "HORIZONTAL 4\r\n0 0\r\n90 10\r\n180 30\r\n270 20\r\nVERTICAL 5\r\n0 3\r\n6 0,0\r\n90 "
      "25\r\n180 33\r\n270 40\r\n";
  const auto panel = measured("NAME x\r\nGAIN 15\r\n" + cuts);
  EXPECT_NEAR(panel->gain_dbi(0, -6), 17.15, 1e-9);
  EXPECT_NEAR(panel->gain_dbi(-90, 0), 17.15 - 13, 1e-9);
  EXPECT_NEAR(panel->gain_dbi(90, 0), 17.15 - 23, 1e-9);
  EXPECT_NEAR(panel->gain_dbi(180, 0), 17.15 - 33, 1e-9);
  EXPECT_NEAR(panel->gain_dbi(90, 89), 17.15 - 40, 1e-9);
  EXPECT_EQ(measured("GAIN 15dBi\n" + cuts)->peak_gain_dbi(), 15);
}

TEST(MeasuredPattern, FaultsAreLocated) {
  const auto error_of = [](std::string_view content) {
    return testing::input_error_of([&] { return measured(content); });
  };
  using ::testing::HasSubstr;
  EXPECT_THAT(error_of("off_axis_deg,gain_dbi\n0,30\n1,20\n1,10\n"), HasSubstr("p.txt:4"));
  EXPECT_THAT(error_of("off_axis_deg,gain_dbi\n1,30\n2,20\n"), HasSubstr("from the boresight"));
  EXPECT_THAT(error_of("GAIN 1\nVERTICAL 1\n0 0\nHORIZONTAL 360\n0 0\n"),
              HasSubstr("p.txt:4: the file ends"));
  EXPECT_THAT(error_of("GAIN 1\nVERTICAL 1\n0 -2x\nHORIZONTAL 1\n0 0\n"), HasSubstr("p.txt:3"));
}

}  // namespace
}  // namespace guardband::radio
