#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "guardband/results/csv_writer.hpp"
#include "guardband/results/joining.hpp"

namespace guardband::results {
namespace {

std::string csv_of(const Table& table) {
  std::ostringstream text;
  write_csv(table, text);
  return text.str();
}

TEST(Csv, KeepsTextAsText) {
  EXPECT_EQ(csv_cell("=1+1"), "'=1+1");
  EXPECT_EQ(csv_cell(" @x"), "' @x");
  EXPECT_EQ(csv_cell("-2+3"), "'-2+3");
  EXPECT_EQ(csv_cell("-2.5"), "-2.5");
  EXPECT_EQ(csv_cell("a \"b\", c"), "\"a \"\"b\"\", c\"");
}

TEST(Csv, WritesNumbersPlainly) {
  EXPECT_EQ(csv_cell(0.1 + 0.2), "0.3");
  EXPECT_EQ(csv_cell(1e13 + 1), "10000000000001");
  EXPECT_EQ(csv_cell(-0.0), "0");
  EXPECT_EQ(csv_cell(-HUGE_VAL), "-inf");
  EXPECT_EQ(csv_cell(std::nan("")), "");
}

TEST(Joining, FillsColumnsThatACaseLacks) {
  Table first("t", {{"a", ""}});
  first.add_row({1.0});
  Table second("t", {{"b", "", ColumnType::text}, {"key", ""}});
  second.add_row({"x", 7.0});
  std::vector<StoredTable> joined;
  append_case_table(joined, {"key"}, {10.0}, first);
  append_case_table(joined, {"key"}, {20.0}, second);
  EXPECT_EQ(csv_of(joined.at(0).table), "key,a,b,key_found\n10,1,,\n20,,x,7\n");
}

TEST(Ccdf, GivesTheShareAboveEachOccupiedBin) {
  core::Histogram histogram;
  for (const double value : {-HUGE_VAL, -1.0, -1.001, 2.5}) histogram.add(value);
  EXPECT_EQ(csv_of(ccdf_table({{0, {"q", "dB", "", histogram}}}, {Table("cases", {})})),
            "quantity,value,exceeded_pct\nq,-inf,75\nq,-1,25\nq,2.5,0\n");
}

}  // namespace
}  // namespace guardband::results
