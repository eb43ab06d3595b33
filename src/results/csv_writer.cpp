#include "guardband/results/csv_writer.hpp"

#include <fmt/core.h>

#include <cmath>

#include "guardband/core/code_page.hpp"

namespace guardband::results {
namespace {

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  if (first == std::string_view::npos) return false;
  const bool is_plain_number =
      text.find_first_not_of("0123456789.", first + 1) == std::string_view::npos;
  if (text[first] == '-' || text[first] == '+') return !is_plain_number;
  return std::string_view("=@\t\r").find(text[first]) != std::string_view::npos;
}

}  // namespace

std::string csv_cell(const Cell& cell) {
  if (const auto* number = std::get_if<double>(&cell)) {
    if (std::isnan(*number)) return "";
    // Adding zero turns -0 into 0.
    return fmt::format("{:.{}g}", *number + 0.0, *number == std::floor(*number) ? 16 : 12);
  }
  std::string text = core::valid_utf8(std::get<std::string>(cell));
  if (looks_like_formula(text)) text.insert(0, 1, '\'');
  if (text.find_first_of(",;\"\n\r\t") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

void write_csv(const Table& table, std::ostream& out) {
  const auto write_line = [&](const auto& cell_of) {
    std::string line;
    for (const Column& column : table.columns()) {
      if (column.heading.type != ColumnType::geometry) line += csv_cell(cell_of(column)) + ',';
    }
    if (!line.empty()) line.back() = '\n';
    out << line;
  };
  write_line([](const Column& column) { return column.heading.name; });
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    write_line([row](const Column& column) { return column.cell(row); });
  }
}

}  // namespace guardband::results
