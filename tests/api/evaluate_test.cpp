#include "guardband/api/evaluate.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "api/calculators/calculator.hpp"
#include "support/files.hpp"
#include "support/settings.hpp"

namespace guardband::api {
namespace {

TEST(Evaluate, GivesATypedRowForEachCase) {
  using ::testing::DoubleNear;
  using ::testing::ElementsAre;
  testing::ScratchFolder folder;
  const auto cases = folder.write("cases.csv", "name,distance_m,freq_mhz\n7,1000,\nfar,10000,5\n");
  const auto [table, warnings, assumptions, readings] =
      evaluate("free-space", testing::settings_of({"freq_mhz=1000"}), cases);
  EXPECT_THAT(table.column("name").texts, ElementsAre("7", "far"));
  EXPECT_THAT(table.column("freq_mhz").numbers, ElementsAre(1000, 1000));
  // 20 log10(4 pi d f / c).
  EXPECT_THAT(table.column("loss_db").numbers,
              ElementsAre(DoubleNear(92.448, 0.001), DoubleNear(112.448, 0.001)));
  EXPECT_THAT(warnings, ElementsAre(::testing::HasSubstr("overrides this column")));
}

/// A 3-arcsecond SRTM tile at one height, and a path that lies on it.
class LevelTile : public ::testing::Test {
 protected:
  void write_tile(char height_m) {
    std::string samples(std::size_t{2} * 1201 * 1201, '\0');
    for (std::size_t low_byte = 1; low_byte < samples.size(); low_byte += 2)
      samples[low_byte] = height_m;
    folder.write("N50E010.hgt", samples);
  }

  testing::ScratchFolder folder;
  std::vector<job::Setting> inputs =
      testing::settings_of({"terrain=" + folder.path().string(), "freq_mhz=3500", "time_pct=1",
                            "tx_lat_deg=50.5", "tx_lon_deg=10.5", "rx_lat_deg=50.51",
                            "rx_lon_deg=10.5", "tx_height_m=30", "rx_height_m=10"});
};

TEST_F(LevelTile, EachEvaluationReadsTheTerrainAgain) {
  write_tile(20);
  EXPECT_DOUBLE_EQ(evaluate("p452", inputs).table.column("tx_amsl_m").numbers.at(0), 50.0);
  write_tile(100);
  EXPECT_DOUBLE_EQ(evaluate("p452", inputs).table.column("tx_amsl_m").numbers.at(0), 130.0);
}

TEST_F(LevelTile, TheCasesOfOneEvaluationReadItOnce) {
  const std::vector<Calculator> all = calculators();
  const Calculator& p452 = *std::ranges::find(all, "p452", &Calculator::name);
  write_tile(20);
  const Terms first = p452.evaluate(job::Section::from_settings(p452.keys, inputs));
  write_tile(100);
  EXPECT_EQ(p452.evaluate(job::Section::from_settings(p452.keys, inputs)), first);
}

}  // namespace
}  // namespace guardband::api
