#include "geo/table_file.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <set>

#include "geo/archive.hpp"
#include "geo/gdal.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/job/job.hpp"

namespace guardband::geo {
namespace {

bool is_workbook(const std::filesystem::path& file) {
  const std::string ending = core::lower_ending(file);
  return ending == ".xlsx" || ending == ".xlsm" || ending == ".xls" || ending == ".ods";
}

/// A row of the sheet is a line of the text, so that messages name it.
std::string sheet_as_csv(OGRLayer& sheet) {
  std::string text;
  GIntBig line = 1;
  for (const OGRFeatureUniquePtr& row : sheet) {
    for (; line < std::min<GIntBig>(row->GetFID(), core::CsvFile::max_rows); ++line) text += '\n';
    for (int field = 0; field < row->GetFieldCount(); ++field) {
      text += field == 0 ? "\"" : ",\"";
      text += CPLString(row->GetFieldAsString(field))
                  .replaceAll('"', "\"\"")
                  .replaceAll('\n', ' ')
                  .replaceAll('\r', ' ');
      text += '"';
    }
    text += '\n';
    ++line;
  }
  return core::valid_utf8(text);
}

bool has_cells_merged_downwards(std::string_view sheet) {
  constexpr std::string_view tag = "<mergeCell ref=\"";
  const auto row_of = [](std::string_view cell) {
    return cell.substr(std::min(cell.find_first_of("0123456789"), cell.size()));
  };
  for (std::size_t at = 0; (at = sheet.find(tag)) != std::string_view::npos;) {
    sheet.remove_prefix(at + tag.size());
    const std::string_view cells = sheet.substr(0, sheet.find('"'));
    const std::size_t colon = cells.find(':');
    if (row_of(cells.substr(0, colon)) != row_of(cells.substr(colon + 1))) return true;
  }
  return false;
}

/// Where GDAL gives other values than Excel shows.
void warn_of_hidden_values(const TableFile& file) {
  const std::string inside = inside_zip(file.path());
  for (const std::string& member : members_of(inside)) {
    if (member != "xl/styles.xml" && !member.starts_with("xl/worksheets/")) continue;
    const std::string text = text_of_member(inside + member);
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    if (has("</f><v></v>") || has("</f><v/>") || has("</f><v />") || has("</f></c>"))
      file.warn(
          "some formulas have no saved value, and count as blank; save it from a spreadsheet "
          "program");
    if (has_cells_merged_downwards(text))
      file.warn("some cells are merged over several rows, and count for the first row alone");
    if (has("formatCode=\"[h") || has("<xf numFmtId=\"46\""))
      file.warn(
          "some cells are shown as hours, minutes and seconds, and are read as days; write angles "
          "as text or in decimal degrees");
  }
}

/// GDAL would give 1 for TRUE, so a workbook that has such cells is copied with them as text.
/// Returns whether it had any.
bool copy_with_truths_as_text(const std::filesystem::path& book, const MemoryFile& copy) {
  const std::string inside = inside_zip(book);
  const std::set<std::string> members = members_of(inside);
  if (std::ranges::none_of(members, [&](const std::string& member) {
        return member.starts_with("xl/worksheets/") &&
               text_of_member(inside + member).find(" t=\"b\"") != std::string::npos;
      }))
    return false;
  for (const std::string& member : members) {
    const std::string text = text_of_member(inside + member);
    std::string_view rest = text;
    std::string changed;
    for (std::size_t at = 0; (at = rest.find(" t=\"b\"")) != std::string_view::npos;) {
      const std::size_t value = rest.find("<v>", at);
      if (value >= rest.size() - 4) break;
      changed.append(rest.substr(0, value + 3)).append(rest[value + 3] == '0' ? "FALSE" : "TRUE");
      rest.remove_prefix(value + 4);
    }
    copy.add_member(member, changed.append(rest));
  }
  return true;
}

std::string read_workbook(const TableFile& file) {
  start_gdal();
  // GDAL holds all of a workbook in memory.
  refuse_if_larger(file.path(), {40, "a workbook; save it as CSV"});
  refuse_if_damaged(file.path());
  const MemoryFile copy("book.xlsx");
  const std::string name =
      copy_with_truths_as_text(file.path(), copy) ? copy.gdal_name() : file.path().string();
  const std::array as_text{CPLConfigOptionSetter("OGR_XLSX_HEADERS", "DISABLE", false),
                           CPLConfigOptionSetter("OGR_XLSX_FIELD_TYPES", "STRING", false),
                           CPLConfigOptionSetter("OGR_ODS_HEADERS", "DISABLE", false),
                           CPLConfigOptionSetter("OGR_ODS_FIELD_TYPES", "STRING", false),
                           CPLConfigOptionSetter("OGR_XLS_HEADERS", "DISABLE", false),
                           CPLConfigOptionSetter("OGR_XLS_FIELD_TYPES", "STRING", false)};
  CPLErrorReset();
  const GDALDatasetUniquePtr book(
      GDALDataset::Open(name.c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR));
  if (!book)
    throw core::InputError({file.path().string()},
                           fmt::format("cannot be read as a workbook ({})", gdal_error()));
  core::note_input_file(file.path());

  std::string text;
  std::vector<std::string> others;
  for (OGRLayer* sheet : chosen_layers(layers_of(*book), file.option("layer"), file.path())) {
    if (text.empty()) {
      text = sheet_as_csv(*sheet);
    } else if (sheet->GetFeatureCount() > 0) {
      others.emplace_back(sheet->GetName());
    }
  }
  if (CPLGetLastErrorType() == CE_Failure)
    throw core::InputError({file.path().string()},
                           fmt::format("is cut short or damaged ({})", gdal_error()));
  warn_of_hidden_values(file);
  if (!others.empty())
    file.warn(fmt::format("only its first sheet is read, and not {}; `layer` chooses one",
                          core::listed(others)));
  return text;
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
