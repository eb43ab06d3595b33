#include "geo/table_file.hpp"

#include <fmt/core.h>
#include <gdal.h>

#include <algorithm>
#include <set>

#include "geo/gdal.hpp"
#include "geo/workbook_text.hpp"
#include "guardband/job/job.hpp"

namespace guardband::geo {
namespace {

bool is_workbook(const std::filesystem::path& file) {
  const std::string ending = core::lower_ending(file);
  return ending == ".xlsx" || ending == ".xlsm" || ending == ".xls" || ending == ".ods";
}

}  // namespace

job::Keys table_file_forms(const Quantities& quantities, const job::Keys& more) {
  job::Keys columns;
  for (const Quantity& quantity : quantities) {
    for (const std::string& key : quantity.spellings())
      columns.push_back(job::text(key, "The heading of its column."));
  }
  const job::Keys own{
      job::path("file", "The file."),
      job::table("columns", columns, "Columns whose headings are not the usual ones."),
      job::texts("ignore",
                 "Headings of columns to leave out without a warning; \"*\" stands for all that "
                 "are not used."),
      job::text("layer", "The one sheet or layer to read."), job::code_page_key()};
  return {job::path("", ""), job::table("", job::joined(own, more), "")};
}

void warn_of_commented_rows(const core::CsvFile& table, const job::Section& listener) {
  if (const std::optional<core::Location> where = table.first_commented_row())
    listener.warn_at(*where,
                     "lines that start with \"# \" are comments, and this one looks like a row; "
                     "put its first cell in quotes if it is one");
}

void warn_of_thousands_point(const core::CsvFile& table, std::size_t column, const Unit* unit,
                             const job::Section& listener) {
  if (!table.may_have_thousands_points()) return;
  std::optional<std::size_t> doubtful_row;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const std::string_view digits = split_unit(table.cell(row, column), unit).first;
    if (digits.find('.') == std::string_view::npos) continue;
    if (!table.may_have_thousands_point(digits)) return;
    doubtful_row = doubtful_row.value_or(row);
  }
  if (!doubtful_row) return;
  listener.warn_at(
      table.location(*doubtful_row),
      fmt::format(
          "{}: the point in {} is taken to part decimals; if it parts thousands, take it out",
          table.headings()[column], table.cell(*doubtful_row, column)));
}

TableFile::TableFile(const job::Section& table, std::string_view key) : listener_(table) {
  if (table.kind(key) != job::Kind::table) {
    path_ = table.path(key);
    return;
  }
  const job::Section& options = options_.emplace(table.table(key));
  path_ = options.path("file");
  if (options.has("code_page"))
    code_page_.emplace(options.text("code_page"), options.location("code_page"));
}

std::string TableFile::option(std::string_view key) const {
  return options_ && options_->has(key) ? options_->text(key) : "";
}

void TableFile::warn(std::string_view cause) const {
  if (listener_) listener_->warn_at({path_.string()}, cause);
}

bool TableFile::is_table() const {
  const std::string ending = core::lower_ending(path_);
  if (ending.ends_with("csv") || ending.ends_with("tsv") || ending.ends_with("txt") ||
      is_workbook(path_))
    return true;
  constexpr std::array of_maps{".dbf",  ".fgb", ".gdb", ".geojson", ".gpkg", ".gpx",
                               ".json", ".kml", ".kmz", ".mif",     ".shp",  ".zip"};
  start_gdal();
  return std::ranges::count(of_maps, ending) == 0 && !std::filesystem::is_directory(path_) &&
         (!std::filesystem::is_regular_file(path_) ||
          GDALIdentifyDriverEx(path_.c_str(), GDAL_OF_VECTOR, nullptr, nullptr) == nullptr);
}

core::CsvFile TableFile::read_table(const Quantities& quantities, std::size_t max_rows) const {
  constexpr std::size_t title_lines = 1000;
  std::set<std::string> mapped;
  for (const Quantity& quantity : quantities) {
    for (const std::string& key : options_ ? quantity.spellings() : std::vector<std::string>{}) {
      if (options_->table("columns").has(key))
        mapped.insert(core::fold_name(options_->table("columns").text(key)));
    }
  }
  // A title is searched cell by cell, which must stay quick for any file.
  int cells_left = 4000;
  const auto is_expected = [&](const std::string& cell) {
    if (cell.empty() || core::parse_number(cell) || --cells_left < 0) return false;
    return mapped.contains(core::fold_name(cell)) ||
           std::ranges::any_of(quantities, [&](const Quantity& quantity) {
             return match(cell, quantity).has_value();
           });
  };
  return {path_.string(),
          is_workbook(path_)
              ? read_workbook(*this)
              : core::read_text_file(
                    path_, {core::CsvFile::usual_limit.mb, "such a table", max_rows + title_lines}),
          is_expected};
}

}  // namespace guardband::geo
