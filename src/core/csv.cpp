#include "guardband/core/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "guardband/core/text_file.hpp"

namespace guardband::core {
namespace {

using Cells = std::vector<std::string>;

/// Takes one record off the front of `text`, as in RFC 4180. Returns the fault, if it has one.
std::string_view take_record(std::string_view& text, char delimiter, Cells& cells) {
  constexpr std::size_t max_record_bytes = 10'000'000;
  const std::size_t whole_size = text.size();
  const auto is_too_long = [&](std::size_t more) {
    return whole_size - text.size() + more > max_record_bytes;
  };
  constexpr std::string_view too_long = "the row is longer than the limit of 10 MB";
  cells.clear();
  while (true) {
    std::string cell;
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    for (bool is_first = true; text.starts_with('"'); is_first = false) {
      const std::size_t close = text.find('"', 1);
      if (close == std::string_view::npos) return "a quote is never closed";
      if (is_too_long(close)) return too_long;
      cell += is_first ? text.substr(1, close - 1) : text.substr(0, close);
      text.remove_prefix(close + 1);
    }
    std::size_t end = 0;
    while (end < text.size() && text[end] != delimiter && text[end] != '\n') ++end;
    if (is_too_long(end)) return too_long;
    const std::string_view whole =
        cell.empty() ? text.substr(0, end) : std::string_view(cell += text.substr(0, end));
    // Past the limit only cells with something in them matter, and one is enough to refuse.
    if (cells.size() < CsvFile::max_columns ||
        (cells.size() == CsvFile::max_columns && !whole.empty())) {
      cells.emplace_back(trimmed(whole));
    }
    const bool is_last = end == text.size() || text[end] == '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
    if (!is_last) continue;
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return {};
  }
}

/// Several times quicker than `find_first_of`, which tells in a file of millions of rows.
std::size_t find_decimal_mark(std::string_view cell) {
  for (std::size_t at = 0; at < cell.size(); ++at) {
    if (cell[at] == '.' || cell[at] == ',') return at;
  }
  return std::string_view::npos;
}

std::string with_decimal_point(std::string_view given) {
  std::string cell(given);
  std::ranges::replace(cell, ',', '.');
  return cell;
}

bool is_numeric(std::string_view cell) {
  return parse_number(with_decimal_point(cell)).has_value();
}

/// Whether the one mark in a number could as well part thousands, as in 1,234.
bool may_part_thousands(std::string_view number) {
  number.remove_prefix(number.find_first_of("0123456789.,"));
  const std::size_t mark = number.find_first_not_of("0123456789");
  return mark >= 1 && mark <= 3 && number.size() == mark + 4 && !number.starts_with('0') &&
         number.find_first_not_of("0123456789", mark + 1) == std::string_view::npos;
}

/// A line that may be the header, or the first row of a file that has none.
struct Start {
  std::size_t offset = 0;
  int line = 1;
  char delimiter = ',';
  Cells cells;
  bool is_header = false;
  std::size_t size = 0;  ///< Of its text.
};

/// The line at the start of the text, with as many more as it takes to close its quotes: a heading
/// may be wrapped.
std::string_view wrapped_line(std::string_view text) {
  constexpr int max_lines = 50;
  const std::string_view first = text.substr(0, text.find('\n'));
  std::string_view whole = first;
  for (int lines = 1; std::ranges::count(whole, '"') % 2 == 1; ++lines) {
    if (lines == max_lines || whole.size() == text.size()) return first;
    whole = text.substr(0, text.find('\n', whole.size() + 1));
  }
  return whole;
}

/// The header is the line with the most expected headings, or else the widest line of words above
/// the first numbers.
Start find_start(std::string_view text, const CsvFile::HeadingTest& is_expected) {
  constexpr int max_title_lines = 200;
  constexpr std::size_t max_title_bytes = 200'000;
  text = text.substr(0, max_title_bytes);
  Start best;
  std::tuple<std::ptrdiff_t, std::ptrdiff_t> best_rank{0, 0};
  std::optional<Start> numbers;
  std::size_t offset = 0;
  for (int line = 1; line <= max_title_lines && offset < text.size(); ++line) {
    const std::string_view whole = wrapped_line(text.substr(offset));
    const std::size_t skipped = whole.starts_with('#') ? 1 : 0;
    std::vector<Start> readings;
    for (const char delimiter : {'\t', ';', ',', '|'}) {
      std::string_view rest = whole.substr(skipped);
      Cells& cells =
          readings.emplace_back(Start{offset, line, delimiter, {}, true, whole.size()}).cells;
      if (!take_record(rest, delimiter, cells).empty()) cells.clear();
      if (!numbers && skipped == 0 &&
          2 * std::ranges::count_if(cells, is_numeric) >= std::ssize(cells) && cells.size() > 1) {
        numbers = Start{offset, line, delimiter, cells, false};
      }
    }
    for (const Start& reading : readings) {
      const auto matches = std::ranges::count_if(reading.cells, is_expected);
      const auto words = std::ranges::count_if(reading.cells, [](const std::string& cell) {
        return !cell.empty() && !is_numeric(cell);
      });
      const std::tuple rank{matches, words};
      if ((matches > 0 || (!numbers && skipped == 0)) && rank > best_rank) {
        best = reading;
        best_rank = rank;
      }
    }
    offset += std::min(whole.find('\n'), whole.size()) + 1;
  }
  const bool is_only_a_title = std::get<0>(best_rank) == 0 && std::get<1>(best_rank) < 2;
  if (numbers && is_only_a_title) return *numbers;
  return best;
}

/// Whether the last row is called a total, and is one. A site could have that name too.
bool ends_with_totals(const CsvFile& file) {
  const std::size_t last = file.row_count() - 1;
  const std::string name = fold_name(file.cell(last, 0));
  if (last < 2 || !(name.starts_with("total") || name == "sum")) return false;
  for (std::size_t column = 1; column < file.headings().size(); ++column) {
    const auto value = [&](std::size_t row) {
      return parse_number(with_decimal_point(file.cell(row, column))).value_or(0.0);
    };
    double sum = 0.0;
    for (std::size_t row = 0; row < last; ++row) sum += value(row);
    if (std::abs(sum - value(last)) < 1e-6 * std::abs(sum)) return true;
  }
  return false;
}

CsvFile::HeadingTest is_one_of(const std::vector<std::string>& names) {
  std::set<std::string> folded;
  for (const std::string& name : names) folded.insert(fold_name(name));
  return [folded](const std::string& cell) { return folded.contains(fold_name(cell)); };
}

}  // namespace

CsvFile::CsvFile(const std::filesystem::path& path, const std::vector<std::string>& expected,
                 TextLimit limit)
    : CsvFile(path, read_text_file(path, limit), is_one_of(expected)) {}

CsvFile::CsvFile(const std::string& file, std::string text, const HeadingTest& is_expected)
    : cells_(std::move(text)) {
  // With this, no row's cells take more room than its text did.
  cells_ += '\n';
  const Start start = find_start(cells_, is_expected);
  header_ = {file, start.line};
  if (start.cells.empty()) throw InputError({file}, "has no header row");
  delimiter_ = start.delimiter;
  set_headings(start.is_header ? start.cells : Cells(start.cells.size()));

  const std::size_t first_row =
      start.is_header ? cells_.find('\n', start.offset + start.size) + 1 : start.offset;
  std::string_view rest = std::string_view(cells_).substr(first_row);
  Cells cells;
  const auto header_lines = std::ranges::count(
      std::string_view(cells_).substr(start.offset, first_row - start.offset), '\n');
  for (int line = start.line + static_cast<int>(header_lines); !rest.empty();) {
    const std::string_view before = rest;
    // "#3" may be a name, but "# " starts a comment.
    if (rest.starts_with("# ") || rest.starts_with("#\n") || rest.starts_with('\n')) {
      std::string_view comment = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(comment.size() + 1);
      if (commented_row_line_ == 0 && headings_.size() > 1 &&
          take_record(comment, delimiter_, cells).empty() && cells.size() > 1 &&
          cells.size() <= headings_.size() && std::ranges::any_of(cells, is_numeric))
        commented_row_line_ = line;
      ++line;
      continue;
    }
    if (const std::string_view fault = take_record(rest, delimiter_, cells); !fault.empty())
      throw InputError({file, line}, fault);
    const bool is_comment = before.starts_with('#') && cells.size() == 1 && headings_.size() > 1;
    const auto line_count = std::ranges::count(before.substr(0, before.size() - rest.size()), '\n');
    if (!cells.empty() && !is_comment) {
      if (line_count > 1) wrapped_rows_.push_back(rows_.size());
      add_row(cells, line);
    }
    line += static_cast<int>(line_count);
  }
  if (rows_.empty()) throw InputError(header_, "has no rows below its header");
  if (ends_with_totals(*this))
    throw InputError(location(row_count() - 1), "is a row of totals; remove it");
}

CsvFile CsvFile::of_features(const std::string& file, std::vector<std::string> headings) {
  CsvFile table;
  table.header_ = {file};
  table.has_lines_ = false;
  table.set_headings(std::move(headings));
  return table;
}

void CsvFile::add_feature(const std::vector<std::string>& cells, int number) {
  add_row(cells, number);
}

void CsvFile::set_headings(std::vector<std::string> headings) {
  if (headings.size() > max_columns)
    throw InputError(header_, fmt::format("has more than the limit of {} columns", max_columns));
  headings_ = std::move(headings);
  for (std::string& heading : headings_) std::ranges::replace(heading, '\n', ' ');
}

void CsvFile::add_row(const std::vector<std::string>& cells, int line) {
  if (cells.size() > headings_.size()) {
    throw InputError(
        {header_.file, line},
        fmt::format("the row has {} cells, and the header {}{}", cells.size(), headings_.size(),
                    delimiter_ == ',' ? "; put quotes around a cell with a comma in it" : ""));
  }
  std::size_t end = rows_.empty() ? 0 : rows_.back().end;
  if (rows_.size() == max_rows || (rows_.size() + 1) * headings_.size() > max_cells ||
      end > UINT32_MAX / 2) {
    throw InputError({header_.file}, fmt::format("has more than the limit of {} rows or {} cells",
                                                 max_rows, max_cells));
  }
  for (const std::string& cell : cells) {
    if (const std::size_t mark = find_decimal_mark(cell); mark != std::string::npos) {
      bool& is_seen = cell[mark] == '.' ? has_decimal_point_ : has_decimal_comma_;
      is_seen = is_seen || (is_numeric(cell) && !may_part_thousands(cell));
    }
    const std::size_t size = cell.size() + 1;
    if (end + size > cells_.size()) cells_.resize(end + size);
    std::copy_n(cell.c_str(), size, &cells_[end]);
    end += size;
  }
  rows_.push_back({static_cast<std::uint32_t>(end), line});
}

std::optional<Location> CsvFile::first_commented_row() const {
  if (commented_row_line_ == 0) return std::nullopt;
  return Location{header_.file, commented_row_line_};
}

Location CsvFile::location(std::size_t row) const {
  if (has_lines_) return {header_.file, rows_.at(row).line};
  return {fmt::format("{}: {}", header_.file, row_name(row))};
}

std::string CsvFile::row_name(std::size_t row) const {
  return fmt::format("{} {}", has_lines_ ? "line" : "feature", rows_.at(row).line);
}

std::optional<std::size_t> CsvFile::find_column(const std::vector<std::string>& names) const {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < headings_.size(); ++i) {
    const std::string folded = fold_name(headings_[i]);
    if (std::ranges::none_of(names, [&](const auto& name) { return fold_name(name) == folded; }))
      continue;
    if (found) {
      throw InputError(header_, fmt::format(R"(the columns "{}" and "{}" mean the same; keep one)",
                                            headings_[*found], headings_[i]));
    }
    found = i;
  }
  return found;
}

std::size_t CsvFile::column(const std::vector<std::string>& names) const {
  if (const std::optional<std::size_t> found = find_column(names)) return *found;
  const std::string headings = fmt::to_string(fmt::join(headings_, ", "));
  throw InputError(header_,
                   fmt::format("needs a column {}, but {}", fmt::join(names, " or "),
                               headings_.back().empty() ? "has no header row"
                                                        : "has " + headings.substr(0, 300)));
}

std::string_view CsvFile::cell(std::size_t row, std::size_t column) const {
  const std::size_t end = rows_.at(row).end;
  for (std::size_t start = row == 0 ? 0 : rows_[row - 1].end; start < end; --column) {
    const std::string_view found = &cells_[start];
    if (column == 0) return found;
    start += found.size() + 1;
  }
  return {};
}

const std::string& CsvFile::text(std::size_t row, std::size_t column) const {
  const std::size_t width = headings_.size();
  std::call_once(copies_->made, [&] {
    for (std::size_t i = 0; i < row_count() * width; ++i)
      copies_->cells.emplace_back(cell(i / width, i % width));
  });
  return copies_->cells.at(row * width + column);
}

std::string CsvFile::plain_text(std::size_t row, std::size_t column) const {
  const std::string_view cell = this->cell(row, column);
  const std::size_t mark = find_decimal_mark(cell);
  if (mark == std::string::npos ||
      (cell[mark] == '.' && has_decimal_point_ && cell.find(',') == std::string::npos) ||
      !is_numeric(cell))
    return std::string(cell);
  const bool is_in_doubt = cell[mark] == '.'
                               ? has_decimal_comma_ && !has_decimal_point_
                               : has_decimal_point_ || !(has_decimal_comma_ || delimiter_ == ';');
  if (is_in_doubt && may_part_thousands(cell)) {
    fail(row, column,
         fmt::format("the mark in \"{}\" may part decimals or thousands; write numbers without "
                     "thousands marks, and with one decimal mark throughout",
                     cell));
  }
  return with_decimal_point(cell);
}

bool CsvFile::may_have_thousands_point(std::string_view number) const {
  return may_have_thousands_points() && number.find('.') != std::string_view::npos &&
         is_numeric(number) && may_part_thousands(number);
}

double CsvFile::number(std::size_t row, std::size_t column, double min, double max) const {
  const std::string_view cell = this->cell(row, column);
  if (cell.empty()) fail(row, column, "the cell is empty");
  const std::optional<double> value = parse_number(plain_text(row, column));
  if (!value || !std::isfinite(*value)) {
    fail(row, column, fmt::format("\"{:.40}\" is not a plain number", cell));
  }
  if (*value < min || *value > max) {
    fail(row, column, fmt::format("{} is outside the range {} to {}", *value, min, max));
  }
  return *value;
}

void CsvFile::fail(std::size_t row, std::size_t column, std::string_view cause) const {
  const std::string& heading = headings_.at(column);
  throw InputError(
      location(row),
      fmt::format("{}: {}", heading.empty() ? fmt::format("column {}", column + 1) : heading,
                  cause));
}

}  // namespace guardband::core
