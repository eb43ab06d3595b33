#include "guardband/radio/spectrum/filter.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "guardband/core/random.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::radio {
namespace {

using ::testing::HasSubstr;

TEST(Filter, IntegralMatchesASumOverNarrowSlices) {
  const Filter filter("", {{5, 2}, {20, 30}, {20, 45}, {33, 40}, {50, 40}, {70, 80}}, 1.0);
  EXPECT_EQ(filter.rejection_db(12.5), 16.0);
  EXPECT_EQ(filter.rejection_db(-3.0), 1.0);
  EXPECT_EQ(filter.rejection_db(500.0), 80.0);
  core::RandomSequence random({1, "bands"}, 0);
  for (int round = 0; round < 40; ++round) {
    const double from_mhz = std::floor(90.0 * random.uniform()) - 10.0;
    const int slices = 100 * static_cast<int>(1.0 + 60.0 * random.uniform());
    double sum_mhz = 0.0;
    for (int i = 0; i < slices; ++i) {
      sum_mhz += 0.01 * std::pow(10.0, -0.1 * filter.rejection_db(from_mhz + 0.01 * (i + 0.5)));
    }
    EXPECT_NEAR(filter.passed_mhz(from_mhz, from_mhz + 0.01 * slices) / sum_mhz, 1.0, 1e-5);
  }
}

class FilterFile : public ::testing::Test {
 protected:
  Filter read(std::string_view name, std::string_view text) {
    return read_filter_file(folder_.write(name, text), 3700.0);
  }
  std::string error(std::string_view name, std::string_view text) {
    return testing::input_error_of([&] { return read(name, text); });
  }

 private:
  testing::ScratchFolder folder_;
};

TEST_F(FilterFile, EveryFormGivesTheSameCurve) {
  const std::vector<std::pair<std::string, std::string>> files{
      {"offsets.csv", "offset_mhz,rejection_db\n0,20\n100,60\n"},
      {"falling.csv", "Rejection dB;Offset MHz\r\n60,0;100\r\n20,0;0\r\n"},
      {"absolute.csv", "freq_ghz,s21_db\n3.6,-60\n3.7,-20\n"},
      {"db.s2p",
       "! a filter\n# MHz S DB R 50\n3600 -1 0 -60 5 -7 0 -1 0\n3700 -1 0 -20 9 -7 0 -1 0\n"},
      {"defaults.S2P",
       "#\n3.6 1 0 1e-3 5 .5 0 1 0\n3.7 1 0 0.1 9 .5 0 1 0 ! edge\n3.6 1 .3 40 .2\n"},
      {"ri.s2p", "# r 75 hz ri\r\n3.6E9 1 0 6e-4 -8e-4 0 0 1 0\r\n3.7E9 1 0 0 +0.1 0 0 1 0\r\n"},
      {"ports.s2p",
       "# MHz S DB R 50 75\n3600 -inf nan -60 5 -Infinity 0 -1 0\n3700 -1.#INF 0 -20 nan -7 0 -1 "
       "0\n"},
      {"two.ts",
       "[Version] 2.0\n# kHz S DB\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n"
       "[Reference]\n50 50\n[Network Data]\n3600000 -1 0 -7 0\n-60 0 -1 0\n"
       "3700000 -1 0 -7 0 -20 0 -1 0\n[End]\n"}};
  for (const auto& [name, text] : files) {
    const Filter filter = read(name, text);
    EXPECT_NEAR(filter.rejection_db(25.0), 30.0, 1e-9) << name;
    EXPECT_NEAR(filter.insertion_loss_db(), 20.0, 1e-9) << name;
    EXPECT_TRUE(filter.is_specified(0.0)) << name;
    EXPECT_FALSE(filter.is_specified(-1.0)) << name;
  }
}

TEST_F(FilterFile, FaultsAreNamedWithTheirLine) {
  EXPECT_THAT(error("f.csv", "offset_mhz,rejection_db\n0,1\n9,-30\n"),
              HasSubstr("f.csv:3: a rejection of -30"));
  EXPECT_THAT(error("f.csv", "offset_mhz,rejection_db\n0,1\n9,3\n5,4\n20,9\n"),
              HasSubstr("f.csv:4: "));
  EXPECT_THAT(error("f.csv", "mhz,rejection_db\n0,1\n"), HasSubstr("offset_mhz"));
  EXPECT_THAT(error("f.s2p", "# MHz Y DB\n"), HasSubstr("f.s2p:1: cannot use the option \"y\""));
  EXPECT_THAT(error("f.s2p", "# MHz S DB\n3600 -1 0\n"), HasSubstr("f.s2p:2: 3 values"));
  EXPECT_THAT(error("f.s2p", "# MHz S DB\n3600 -1 0 x 0 0 0 0 0\n"), HasSubstr("f.s2p:2: \"x\""));
  EXPECT_THAT(error("f.s2p", "# MHz S DB\n3600 -1 0 nan 0 0 0 0 0\n"), HasSubstr("f.s2p:2: S21"));
  EXPECT_THAT(error("f.s2p", "# MHz S DB R 50 50 50\n"), HasSubstr("two ports"));
  EXPECT_THAT(error("f.s4p", "# MHz S DB\n"), HasSubstr("two ports"));
  EXPECT_THAT(error("f.s2p", "# MHz S DB\n"), HasSubstr("no network data"));
  EXPECT_THAT(error("f.s2p", "# Hz S DB\n3600 -1 0 -60 0 0 0 0 0\n"), HasSubstr("unit"));
}

TEST(FilterKey, SaysWhatOfAFileIsNotUsed) {
  testing::ScratchFolder folder;
  const auto read = [&](std::string_view name, std::string_view text) {
    job::Section receiver =
        job::Section::from_settings({filter_key()}, {{"filter", folder.write(name, text)}});
    EXPECT_NEAR(read_filter(receiver, 3700.0).rejection_db(100.0), 300.0, 1e-9);
    return receiver;
  };
  EXPECT_THAT(read("f.csv", "offset_mhz,s21_db,s11_db\n0,-1,-20\n100,-300,0\n").warnings(),
              ::testing::ElementsAre(HasSubstr("the column \"s11_db\" is not used")));
  const job::Section receiver =
      read("f.ts",
           "# MHz S DB\n[Reference] 50\n75\n[Number of Frequencies] 3\n[Network Data]\n"
           "3600 0 0 -inf 0 0 0 0 0\n3700 0 0 -1 0 0 0 0 0\n");
  EXPECT_THAT(receiver.readings(), ::testing::ElementsAre(HasSubstr("50 and 75 ohms")));
  EXPECT_THAT(receiver.warnings(),
              ::testing::ElementsAre(HasSubstr("3 frequencies are announced")));
}

TEST(FilterKey, TakesANameOrATable) {
  const auto read = [](std::string_view toml) {
    return read_filter(job::Section::from_toml({filter_key()}, toml), 3700.0);
  };
  EXPECT_EQ(read("").rejection_db(10.0), 0.0);
  EXPECT_THAT(read("filter = 'waveguide-standard'").description(), HasSubstr("a fit"));
  EXPECT_EQ(read("filter = { offset_mhz = [0, 10], rejection_db = [1, 21] }").rejection_db(5),
            11.0);
  EXPECT_THAT(testing::input_error_of(
                  [&] { return read("filter = { offset_mhz = [0, 10], rejection_db = 1 }"); }),
              HasSubstr("2 offsets"));
}

}  // namespace
}  // namespace guardband::radio
