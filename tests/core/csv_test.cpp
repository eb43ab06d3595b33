#include "guardband/core/csv.hpp"

#include <gmock/gmock.h>

#include "guardband/core/text_file.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::core {
namespace {

using ::testing::HasSubstr;

std::string utf16(std::u16string_view text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const std::string pair{static_cast<char>(unit & 0xFFU), static_cast<char>(unit >> 8U)};
    bytes += is_big_endian ? std::string(pair.rbegin(), pair.rend()) : pair;
  }
  return bytes;
}

class Csv : public ::testing::Test {
 protected:
  CsvFile read(std::string_view bytes,
               const std::vector<std::string>& expected = {"name", "height_m"}) {
    return CsvFile(folder_.write("t.csv", bytes), expected);
  }
  std::string error(std::string_view bytes) {
    return testing::input_error_of([&] {
      const CsvFile file = read(bytes);
      return file.number(file.row_count() - 1, file.column({"height_m"}), -100, 9000);
    });
  }

 private:
  testing::ScratchFolder folder_;
};

TEST_F(Csv, EverydayFormsGiveTheSameTable) {
  const std::vector<std::string> files{
      "name,height_m\nSão,1.5\nB,-20\n",
      "\xEF\xBB\xBFname,height_m\r\nSão,1.5\r\nB,-20",
      "name,height_m\rS\xE3o,1.5\rB,-20\r",
      utf16(u"\ufeffname\theight_m\r\nSão\t1,5\r\nB\t\u221220\r\n", false),
      utf16(u"name,height_m\nSão,1.5\nB,-20\n", true),
      "sep=;\nHeight (m); NAME ;\n1,5;São;\n;;\n\n-20,0;B;\n",
      "Masts, north, 2024\n\"unclosed\n\nname,height m\n# surveyed, twice\nSão, +1.5e0\nB,-20\n",
      "\"name\",\"note\",\"height_m\"\n\"São\",\"a \"\"tall\"\",\nmast\",\"1,5\"\nB,,-20\n",
      "# name,height_m\nSão,1.5\nB,-20\n"};
  for (const std::string& bytes : files) {
    const CsvFile file = read(bytes);
    ASSERT_EQ(file.row_count(), 2) << bytes;
    EXPECT_EQ(file.text(0, file.column({"name"})), "São") << bytes;
    EXPECT_EQ(file.number(0, file.column({"height_m"})), 1.5) << bytes;
    EXPECT_EQ(file.number(1, file.column({"height_m"})), -20.0) << bytes;
  }
}

TEST_F(Csv, QuotedCellsKeepTheirTextAndTheLineCount) {
  const CsvFile file = read("name,height_m\n\"a \"\"b\"\",\nc\",1\n#3,2\n");
  EXPECT_EQ(file.text(0, 0), "a \"b\",\nc");
  EXPECT_EQ(file.text(1, 0), "#3");
  EXPECT_EQ(file.location(1).line, 4);
}

TEST_F(Csv, FindsAHeaderThatItDoesNotExpect) {
  EXPECT_THAT(read("A profile\nd (km);h(m)\n0,5;12,5\n", {}).headings(),
              ::testing::ElementsAre("d (km)", "h(m)"));
  const CsvFile bare = read("A profile\n0,5;12,5\n1;13\n", {});
  EXPECT_THAT(bare.headings(), ::testing::ElementsAre("", ""));
  EXPECT_EQ(bare.number(0, 1), 12.5);
  EXPECT_EQ(read("height_m\n1,5\n2\n").number(0, 0), 1.5);
}

TEST_F(Csv, AMarkThatMayPartThousandsIsNeverGuessed) {
  EXPECT_EQ(read("name;height_m\na;1,234\n").number(0, 1), 1.234);
  EXPECT_EQ(read("name;height_m\na;1.234\n").number(0, 1), 1.234);
  EXPECT_EQ(read("name\theight_m\na\t1,234\nb\t0,5\n").number(0, 1), 1.234);
  for (const char* bytes : {"name,height_m\na,\"1,234\"\n", "name;height_m\na;0,5\nb;1.234\n",
                            "name;height_m\na;0.5\nb;1,234\n"}) {
    EXPECT_THAT(error(bytes), HasSubstr("decimals or thousands")) << bytes;
  }
}

TEST_F(Csv, FaultsAreNamedWithTheirLine) {
  EXPECT_THAT(error("name,height_m\n\na,1,5\n"), HasSubstr("t.csv:3: the row has 3 cells"));
  EXPECT_THAT(error("name,height_m\na,nan\n"), HasSubstr("t.csv:2: height_m: \"nan\" is not"));
  EXPECT_THAT(error("name,height_m\na\n"), HasSubstr("t.csv:2: height_m: the cell is empty"));
  EXPECT_THAT(error("name,height_m\na,9001\n"), HasSubstr("outside the range -100 to 9000"));
  EXPECT_THAT(error("name,height_m\n\"a,1\n"), HasSubstr("t.csv:2: a quote is never closed"));
  EXPECT_THAT(error("name,hight_m\na,1\n"),
              HasSubstr("needs a column height_m, but has name, hight_m"));
  EXPECT_THAT(error("height_m,Height m\n1,2\n"), HasSubstr("mean the same"));
  EXPECT_THAT(error("name,height_m\na,1\nb,2\nTotal,3\n"),
              HasSubstr("t.csv:4: is a row of totals"));
  EXPECT_EQ(error("name,height_m\na,1\nb,2\nTotal,4\n"), "(accepted)");
  EXPECT_THAT(error("1,2\n"), HasSubstr("has no header row"));
  EXPECT_THAT(error("name,height_m\n"), HasSubstr("no rows"));
  EXPECT_THAT(error(""), HasSubstr("has no header row"));
  EXPECT_THAT(error("name\n\x81"), HasSubstr("t.csv:2: is not valid UTF-8 or Windows-1252"));
  EXPECT_THAT(error(std::string_view("PK\3\4\0\0abc", 9)), HasSubstr("save it as CSV"));
}

TEST(TextFile, RefusesAFolderAndAFilePastTheLimit) {
  testing::ScratchFolder folder;
  const auto error = [](const std::filesystem::path& path) {
    return testing::input_error_of([&] { return read_text_file(path); });
  };
  EXPECT_THAT(error(folder.path()), HasSubstr("is a folder"));
  std::filesystem::resize_file(folder.write("large", ""), 100'000'001);
  EXPECT_THAT(error(folder.path() / "large"), HasSubstr("limit of 100 MB"));
}

TEST(TextFile, NumbersHaveOneSign) {
  EXPECT_EQ(parse_number(" -1.5e2\u00a0"), -150.0);
  for (const char* text : {"", "-", "+-1", "--1", "1 2", "1,5", "0x10"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

}  // namespace
}  // namespace guardband::core
