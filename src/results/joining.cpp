#include "guardband/results/joining.hpp"

#include <algorithm>
#include <cmath>

namespace guardband::results {
namespace {

void pad_column(Column& column, std::size_t rows) {
  if (column.holds_text()) {
    column.texts.resize(rows);
  } else {
    column.numbers.resize(rows, std::nan(""));
  }
}

/// Job keys end in their unit.
std::string unit_of_key(std::string_view key) {
  static const std::vector<std::pair<std::string_view, std::string_view>> units{
      {"_dbm_mhz", "dBm/MHz"},
      {"_dbw_mhz", "dBW/MHz"},
      {"_dbw_hz", "dBW/Hz"},
      {"_per_km2", "1/km2"},
      {"_g_m3", "g/m3"},
      {"_m_s", "m/s"},
      {"_mhz", "MHz"},
      {"_hz", "Hz"},
      {"_dbw", "dBW"},
      {"_dbm", "dBm"},
      {"_dbi", "dBi"},
      {"_db", "dB"},
      {"_deg", "deg"},
      {"_km2", "km2"},
      {"_km", "km"},
      {"_m", "m"},
      {"_pct", "%"},
      {"_hpa", "hPa"},
      {"_k", "K"},
      {"_c", "degC"}};
  for (const auto& [ending, unit] : units) {
    if (key.ends_with(ending)) return std::string(unit);
  }
  return "";
}

}  // namespace

void append_case_table(std::vector<StoredTable>& joined, const std::vector<std::string>& swept_keys,
                       const std::vector<Cell>& swept_values, const Table& table) {
  auto stored = std::ranges::find_if(
      joined, [&](const StoredTable& other) { return other.table.name() == table.name(); });
  if (stored == joined.end())
    stored = joined.insert(stored, {Table(table.name(), {}), swept_keys.size()});
  const std::size_t earlier_rows = stored->table.row_count();
  const std::size_t rows = earlier_rows + table.row_count();
  std::vector<Column> columns = std::move(stored->table).take_columns();
  const auto column_of = [&](const Heading& heading) -> Column& {
    auto found = std::ranges::find_if(
        columns, [&](const Column& own) { return own.heading.name == heading.name; });
    if (found == columns.end())
      pad_column(*(found = columns.insert(found, {heading})), earlier_rows);
    return *found;
  };

  for (std::size_t i = 0; i < swept_keys.size(); ++i) {
    if (const auto* text = std::get_if<std::string>(&swept_values[i])) {
      column_of({swept_keys[i], "", ColumnType::text}).texts.resize(rows, *text);
    } else {
      column_of({swept_keys[i], unit_of_key(swept_keys[i])})
          .numbers.resize(rows, std::get<double>(swept_values[i]));
    }
  }
  for (const Column& given : table.columns()) {
    Heading heading = given.heading;
    if (std::ranges::count(swept_keys, heading.name) > 0) heading.name += "_found";
    Column& own = column_of(heading);
    own.texts.insert(own.texts.end(), given.texts.begin(), given.texts.end());
    own.numbers.insert(own.numbers.end(), given.numbers.begin(), given.numbers.end());
  }
  for (Column& column : columns) pad_column(column, rows);
  stored->table = Table::from_columns(table.name(), std::move(columns));
}

Table ccdf_table(const std::vector<OfCase<Distribution>>& distributions, const StoredTable& cases) {
  const bool has_subjects = std::ranges::any_of(
      distributions, [](const auto& one) { return !one.finding.subject.empty(); });
  std::vector<Heading> headings;
  for (std::size_t i = 0; i < cases.swept_columns; ++i)
    headings.push_back(cases.table.columns()[i].heading);
  headings.insert(
      headings.end(),
      {{"quantity", "", ColumnType::text}, {"value", "as quantity"}, {"exceeded_pct", "%"}});
  if (has_subjects) headings.push_back({"victim", "", ColumnType::text});

  Table table("ccdf", headings);
  for (const auto& [case_index, distribution] : distributions) {
    std::vector<Cell> row;
    for (std::size_t i = 0; i < cases.swept_columns; ++i)
      row.push_back(cases.table.columns()[i].cell(case_index));
    row.insert(row.end(), {distribution.quantity, 0.0, 0.0});
    if (has_subjects) row.emplace_back(distribution.subject);

    const core::Histogram& histogram = distribution.histogram;
    const std::uint64_t total = histogram.total();
    std::uint64_t above = total;
    const auto add_bin = [&](double value, std::uint64_t count) {
      if (count == 0) return;
      above -= count;
      row[cases.swept_columns + 1] = value;
      row[cases.swept_columns + 2] =
          100.0 * static_cast<double>(above) / static_cast<double>(total);
      table.add_row(row);
    };
    add_bin(-HUGE_VAL, histogram.minus_infinity_count());
    int bin = histogram.first_bin();
    for (const std::uint64_t count : histogram.counts())
      add_bin(core::Histogram::bin_centre(bin++), count);
  }
  return table;
}

}  // namespace guardband::results
