#include "geo/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace guardband::geo {
namespace {

std::string in_quotes(const std::string& heading) { return fmt::format("\"{:.40}\"", heading); }

}  // namespace

Columns::Columns(const TableFile& file, core::CsvFile table, const Quantities& quantities)
    : table_(std::make_shared<const core::CsvFile>(std::move(table))) {
  if (const std::optional<job::Section>& options = file.options()) {
    for (const Quantity& quantity : quantities) add_mapped(options->table("columns"), quantity);
    for (const std::string& heading :
         options->has("ignore") ? options->texts("ignore") : std::vector<std::string>{}) {
      if (heading != "*") ignored_.push_back(column_headed(*options, "ignore", heading));
      ignores_all_ = ignores_all_ || heading == "*";
    }
  }
  for (const Quantity& quantity : quantities) {
    if (!has(quantity.key) && (quantity.follows.empty() || has(quantity.follows)))
      add_by_heading(quantity, file.path().parent_path());
  }
}

std::size_t Columns::column_headed(const job::Section& table, std::string_view key,
                                   const std::string& heading) const {
  const std::vector<std::string>& headings = table_->headings();
  if (std::ranges::count(headings, heading) == 1)
    return std::ranges::find(headings, heading) - headings.begin();
  if (const std::optional<std::size_t> column = table_->find_column({heading})) return *column;
  table.fail(key,
             fmt::format("{} has no column {}; the nearest is {}", table_->header_location().file,
                         in_quotes(heading), in_quotes(job::nearest(heading, headings))));
}

void Columns::add_mapped(const job::Section& columns, const Quantity& quantity) {
  for (const std::string& key : quantity.spellings()) {
    if (!columns.has(key)) continue;
    if (has(quantity.key)) columns.fail(key, "another key already maps " + quantity.key);
    const std::size_t column = column_headed(columns, key, columns.text(key));
    const std::string& heading = table_->headings()[column];
    const Unit* unit = unit_of_key(key);
    const Unit* own = unit != nullptr ? unit_within(heading, unit->dimension) : nullptr;
    const bool is_power = unit != nullptr && (unit->dimension == Dimension::power ||
                                              unit->dimension == Dimension::density);
    const bool has_other_power =
        is_power &&
        (has_unknown_power_unit(heading) || (unit->dimension == Dimension::power &&
                                             unit_within(heading, Dimension::density) != nullptr));
    if (has_other_power || (own != nullptr && own != unit && key != quantity.key))
      columns.fail(key, fmt::format("the heading {} gives another unit", in_quotes(heading)));
    uses_.push_back({quantity, column, own != nullptr ? own : unit});
  }
}

bool Columns::is_taken(std::size_t column) const {
  return std::ranges::count(uses_, column, &Use::column) > 0 || is_ignored_by_name(column);
}

bool Columns::is_ignored_by_name(std::size_t column) const {
  return std::ranges::count(ignored_, column) > 0;
}

std::string_view Columns::first_cell(std::size_t column) const {
  for (std::size_t row = 0; row < table_->row_count(); ++row) {
    if (const std::string_view cell = table_->cell(row, column); !cell.empty()) return cell;
  }
  return {};
}

void Columns::add_by_heading(const Quantity& quantity, const std::filesystem::path& folder) {
  const auto is_recognised = [&](std::size_t column) {
    constexpr std::size_t rows_tried = 200;
    for (std::size_t row = 0; row < std::min(table_->row_count(), rows_tried); ++row) {
      if (quantity.recognises(table_->cell(row, column), folder)) return true;
    }
    return quantity.recognises(first_cell(column), folder);
  };
  std::vector<std::pair<HeadingMatch, std::size_t>> found;
  for (std::size_t column = 0; column < table_->headings().size(); ++column) {
    const std::optional<HeadingMatch> heading = match(table_->headings()[column], quantity);
    if (!heading || is_taken(column)) continue;
    const std::string_view cell = first_cell(column);
    const bool has_unit =
        heading->unit != nullptr || split_unit(cell, quantity.unit()).second != nullptr;
    if (!cell.empty() && (has_unit || !quantity.needs_unit) &&
        (!quantity.recognises || is_recognised(column)))
      found.emplace_back(*heading, column);
  }
  if (found.empty()) return;
  std::ranges::stable_sort(found, {}, [](const auto& one) { return one.first.rank; });
  // Its own key settles it. Of texts the best name is taken, as no number can then be wrong.
  if (found.size() > 1 && quantity.range && (found[0].first.rank > 0 || found[1].first.rank == 0)) {
    throw core::InputError(
        table_->header_location(),
        fmt::format(
            "the columns {} and {} mean the same, {}; keep one, or choose one with `columns`",
            in_quotes(table_->headings()[found[0].second]),
            in_quotes(table_->headings()[found[1].second]), quantity.key));
  }
  Use& use = uses_.emplace_back(Use{quantity, found.front().second, found.front().first.unit});
  use.has_units_in_cells =
      use.unit == nullptr && split_unit(first_cell(use.column), use.wanted_unit).second != nullptr;
}

const Columns::Use* Columns::find(std::string_view key) const {
  const auto found =
      std::ranges::find_if(uses_, [&](const Use& use) { return use.quantity.key == key; });
  return found == uses_.end() ? nullptr : &*found;
}

void Columns::require(std::string_view key) const {
  if (has(key)) return;
  const std::vector<std::string>& headings = table_->headings();
  throw core::InputError(
      table_->header_location(),
      headings.empty() || headings.back().empty()
          ? fmt::format("needs a column {}, but has no header row", key)
          : fmt::format(
                "needs a column {0}, but has {1}; `columns = {{ {0} = \"HEADING\" }}` maps one",
                key, core::listed(headings, 20)));
}

const Unit* Columns::stated_unit(std::string_view key) const {
  return has(key) ? find(key)->unit : nullptr;
}

void Columns::drop(std::string_view key) {
  std::erase_if(uses_, [&](const Use& use) { return use.quantity.key == key; });
}

std::size_t Columns::column(std::string_view key) const {
  require(key);
  return find(key)->column;
}

std::string_view Columns::text(std::size_t row, std::string_view key) const {
  const Use* use = find(key);
  return use != nullptr ? table_->cell(row, use->column) : "";
}

std::string Columns::plain_text(std::size_t row, std::string_view key) const {
  const Use* use = find(key);
  return use != nullptr ? table_->plain_text(row, use->column) : "";
}

std::optional<double> Columns::number(std::size_t row, std::string_view key) const {
  const Use* use = find(key);
  if (use == nullptr) return std::nullopt;
  const std::string cell = table_->plain_text(row, use->column);
  if (cell.empty()) return std::nullopt;
  std::optional<double> given = core::parse_number(cell);
  const Unit* unit = use->unit;
  if (!given) {
    const auto [digits, own_unit] = split_unit(cell, use->wanted_unit);
    given = core::parse_number(digits);
    unit = own_unit;
  }
  if (!given || !std::isfinite(*given))
    fail(row, key,
         fmt::format("\"{:.40}\" is not a plain number{}", cell,
                     table_->headings()[use->column] == key
                         ? ""
                         : fmt::format("; if this column is not {}, `ignore` leaves it out", key)));
  if (unit == nullptr && use->has_units_in_cells)
    fail(row, key, fmt::format("{} has no unit, and nor has the heading", cell));
  const double value = unit != nullptr ? unit->converted(*given, *use->wanted_unit) : *given;
  const job::Range range = use->quantity.range.value();
  if (value >= range.min && value <= range.max) return value;
  fail(row, key,
       fmt::format("{} is outside the range {} to {}{}",
                   value == *given ? cell : fmt::format("{} ({:g})", cell, value), range.min,
                   range.max,
                   table_->headings()[use->column] == key ? "" : fmt::format(" of {}", key)));
}

double Columns::required_number(std::size_t row, std::string_view key) const {
  if (const std::optional<double> value = number(row, key)) return *value;
  fail(row, key, "the cell is empty");
}

void Columns::fail(std::size_t row, std::string_view key, std::string_view cause) const {
  table_->fail(row, column(key), cause);
}

void Columns::name_guesses(const TableFile& file, const Use& use) const {
  const std::string_view key = use.quantity.key;
  if (!use.quantity.range || key.starts_with("lat_") || key.starts_with("lon_")) return;
  const job::Section& listener = file.listener().value();
  const std::string column = fmt::format("{} of {}", in_quotes(table_->headings()[use.column]),
                                         file.path().filename().string());
  const Unit* wanted = use.wanted_unit;
  const bool may_have_other_unit = wanted != nullptr && (wanted->dimension == Dimension::length ||
                                                         wanted->dimension == Dimension::gain);
  if (may_have_other_unit && key != "x_m" && key != "y_m" && use.unit == nullptr &&
      !use.has_units_in_cells)
    listener.assume(fmt::format("{} is in {}, as its heading has no unit", column,
                                wanted->dimension == Dimension::gain ? "dBi" : wanted->name));

  std::size_t blank_count = 0;
  for (std::size_t row = 0; row < table_->row_count(); ++row)
    blank_count += table_->cell(row, use.column).empty() ? 1 : 0;
  if (blank_count > 0)
    listener.assume(
        fmt::format("where {} is blank, in {} of {} rows, it is as if there were no such column",
                    column, blank_count, table_->row_count()));
  warn_of_thousands_point(*table_, use.column, wanted, listener);
}

/// A stray quote is legal, and makes one cell of all up to the next.
void Columns::name_swallowed_rows(const TableFile& file) const {
  const auto width = std::ssize(table_->headings());
  const auto count_delimiters = [](std::string_view text) {
    return std::ranges::count_if(
        text, [](char mark) { return mark == ',' || mark == ';' || mark == '\t'; });
  };
  // As a coordinate has, and an address has not.
  const auto has_decimal = [](std::string_view text) {
    return std::ranges::adjacent_find(text, [](char mark, char next) {
             return (mark == '.' || mark == ',') && next >= '0' && next <= '9';
           }) != text.end();
  };
  const std::ptrdiff_t in_a_row = std::max<std::ptrdiff_t>(width - 1, 2);
  for (const std::size_t row : table_->wrapped_rows()) {
    for (std::size_t column = 0; column < table_->headings().size(); ++column) {
      const std::string_view cell = table_->cell(row, column);
      const std::size_t line_end = cell.find('\n');
      if (line_end == std::string_view::npos ||
          (count_delimiters(cell.substr(line_end)) < in_a_row &&
           !(count_delimiters(cell) == in_a_row && has_decimal(cell))))
        continue;
      file.listener().value().warn_at(table_->location(row),
                                      "a quoted cell runs over several lines that look like rows, "
                                      "which are then not read; is a quote astray?");
      return;
    }
  }
}

void Columns::report(const TableFile& file, std::string_view contents, Unused warned) const {
  if (!file.listener()) return;
  std::vector<std::string> used;
  std::vector<std::string> doubtful;
  std::vector<std::string> others;
  std::vector<std::string> harmless;
  for (std::size_t column = 0; column < table_->headings().size(); ++column) {
    const std::string& heading = table_->headings()[column];
    const std::string shown =
        heading.empty() ? fmt::format("column {}", column + 1) : in_quotes(heading);
    if (const auto use = std::ranges::find(uses_, column, &Use::column); use != uses_.end()) {
      const bool is_converted = use->unit != nullptr && use->unit != use->wanted_unit;
      used.push_back(heading == use->quantity.key
                         ? heading
                         : fmt::format("{} as {}{}", shown, use->quantity.key,
                                       is_converted ? " (converted)" : ""));
      continue;
    }
    const std::string_view cell = first_cell(column);
    if (cell.empty() && might_be_quantity(heading)) harmless.push_back("the blank " + shown);
    if (cell.empty()) continue;
    // ArcGIS writes the attributes of a KML file into one such cell.
    const bool hides_table = cell.find("<td") != std::string_view::npos;
    const bool is_meant =
        ignores_all_ || is_ignored_by_name(column) || std::ranges::count(passed_over_, column) > 0;
    if (is_meant || (is_label(heading) && !(hides_table && warned == Unused::all_but_labels)) ||
        (column == 0 && heading.empty()) ||
        (warned == Unused::quantities && !might_be_quantity(heading))) {
      harmless.push_back(shown);
    } else {
      (hides_table || might_be_quantity(heading) || cell.find_first_of("0123456789") <= 1 ? doubtful
                                                                                          : others)
          .push_back(shown);
    }
  }
  const std::string name = file.path().filename().string();
  constexpr std::size_t most = 16;
  file.listener()->inform(fmt::format(
      "{} has {}{}{}", name, contents, used.empty() ? "" : ", with " + core::listed(used, 2 * most),
      harmless.empty() ? "" : "; it is read without " + core::listed(harmless)));
  for (const Use& use : uses_) name_guesses(file, use);
  name_swallowed_rows(file);
  warn_of_commented_rows(*table_, *file.listener());
  if (doubtful.empty() && others.empty()) return;
  const std::string nor = others.empty() || doubtful.empty() ? "" : "; and also ";
  file.warn(fmt::format(
      "these columns are not used: {}{}{}{}. `columns` maps a heading to a key, with its unit, and "
      "`ignore` leaves it out",
      core::listed(doubtful, most), doubtful.empty() ? "" : ", which may hold quantities", nor,
      core::listed(others, most)));
}

bool Columns::uses_more_than(const std::vector<std::string_view>& keys) const {
  return std::ranges::any_of(uses_, [&](const Use& use) {
    const std::string& key = use.quantity.key;
    if (key == "name" || key == "part" || key == "lat_deg" || key == "lon_deg") return false;
    return std::ranges::count(keys, key) == 0 ||
           core::fold_name(table_->headings()[use.column]) != core::fold_name(key);
  });
}

}  // namespace guardband::geo
