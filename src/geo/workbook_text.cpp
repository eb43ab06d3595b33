#include "geo/workbook_text.hpp"

#include <cpl_minixml.h>
#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "geo/archive.hpp"
#include "geo/gdal.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::geo {
namespace {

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

bool heads_a_column(const Unit& unit, std::string_view csv) {
  constexpr std::size_t top_bytes = 5000;
  const CPLStringList cells(
      CSLTokenizeString2(std::string(csv.substr(0, top_bytes)).c_str(), "\"", 0));
  for (int cell = 0; cell < cells.size(); ++cell) {
    if (unit_within(cells[cell], unit.dimension) == &unit) return true;
  }
  return false;
}

/// Empty unless a cell in this number format looks like another value than it has.
std::string warning_of_format(const std::string& code, std::string_view csv) {
  if (code.starts_with("[h"))
    return "some cells are shown as hours, minutes and seconds, and are read as days; write angles "
           "as text or in decimal degrees";
  const std::string words = code.substr(std::min(code.find_first_of("\"\\"), code.size()));
  for (const Dimension dimension : {Dimension::length, Dimension::gain, Dimension::angle,
                                    Dimension::latitude, Dimension::longitude}) {
    const Unit* unit = find_unit(CPLString(words).replaceAll('"', ' '), dimension);
    if (unit != nullptr && (unit->scale != 1.0 || unit->offset_db != 0.0) &&
        !heads_a_column(*unit, csv))
      return fmt::format(
          "the format of some cells shows them in {}, which counts only if their heading says so "
          "too",
          unit->name);
  }
  return "";
}

/// By the mark that a cell of such a style has in its sheet.
std::map<std::string, std::string> misleading_styles(const std::string& styles_xml,
                                                     std::string_view csv) {
  std::map<std::string, std::string> found;
  const CPLXMLTreeCloser root(styles_xml.empty() ? nullptr : CPLParseXMLString(styles_xml.c_str()));
  if (!root) return found;
  CPLStripXMLNamespace(root.get(), nullptr, TRUE);
  const auto children_of = [&](const char* path) {
    std::vector<const CPLXMLNode*> children;
    const CPLXMLNode* parent = CPLGetXMLNode(root.get(), path);
    for (const CPLXMLNode* node = parent != nullptr ? parent->psChild : nullptr; node != nullptr;
         node = node->psNext) {
      if (node->eType == CXT_Element) children.push_back(node);
    }
    return children;
  };
  std::map<std::string, std::string> codes{{"46", "[h]:mm:ss"}};  // That one is built in.
  for (const CPLXMLNode* format : children_of("=styleSheet.numFmts"))
    codes[CPLGetXMLValue(format, "numFmtId", "")] = CPLGetXMLValue(format, "formatCode", "");
  constexpr std::size_t most = 50;  // Each is sought in every sheet.
  int number = 0;
  for (const CPLXMLNode* style : children_of("=styleSheet.cellXfs")) {
    const std::string warning =
        warning_of_format(codes[CPLGetXMLValue(style, "numFmtId", "")], csv);
    if (!warning.empty() && found.size() < most) found[fmt::format(" s=\"{}\"", number)] = warning;
    ++number;
  }
  return found;
}

/// Where GDAL gives other values than Excel shows.
void warn_of_hidden_values(const TableFile& file, std::string_view csv) {
  const std::string inside = inside_zip(file.path());
  const auto styles = misleading_styles(text_of_member(inside + "xl/styles.xml"), csv);
  for (const std::string& member : members_of(inside)) {
    if (!member.starts_with("xl/worksheets/")) continue;
    const std::string text = text_of_member(inside + member);
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    if (has("</f><v></v>") || has("</f><v/>") || has("</f><v />") || has("</f></c>"))
      file.warn(
          "some formulas have no saved value, and count as blank; save it from a spreadsheet "
          "program");
    if (has_cells_merged_downwards(text))
      file.warn("some cells are merged over several rows, and count for the first row alone");
    for (const auto& [mark, warning] : styles) {
      if (has(mark)) file.warn(warning);
    }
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

}  // namespace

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
  warn_of_hidden_values(file, text);
  if (!others.empty())
    file.warn(fmt::format("only its first sheet is read, and not {}; `layer` chooses one",
                          core::listed(others)));
  return text;
}

}  // namespace guardband::geo
