#include "results/layer_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "guardband/core/code_page.hpp"

namespace guardband::results {
namespace {

constexpr std::size_t dbase_name_bytes = 10;

std::string dbase_spelling(std::string name) {
  std::ranges::replace_if(
      name,
      [](char letter) {
        return !(letter >= 'a' && letter <= 'z') && !(letter >= 'A' && letter <= 'Z') &&
               !(letter >= '0' && letter <= '9');
      },
      '_');
  return name;
}

/// Puts U+FFFD for each character that XML 1.0, §2.2, forbids. True if there was one.
bool mend_for_xml(std::string& text) {
  std::string mended;
  for (std::string_view rest = text; !rest.empty();) {
    const auto byte = static_cast<unsigned char>(rest.front());
    const bool is_control = byte < 0x20 && byte != '\t' && byte != '\n' && byte != '\r';
    const bool is_no_character =
        rest.starts_with("\xEF\xBF\xBE") || rest.starts_with("\xEF\xBF\xBF");
    mended += is_control || is_no_character ? "\uFFFD" : rest.substr(0, 1);
    rest.remove_prefix(is_no_character ? 3 : 1);
  }
  text.swap(mended);
  return text != mended;
}

}  // namespace

LayerFields::LayerFields(const DraftDataset& dataset, OGRLayer& layer, const Table& table,
                         FieldLimits limits)
    : dataset_(dataset), layer_(layer), limits_(limits) {
  const bool needs_label =
      limits.labels_by_name && std::ranges::none_of(table.columns(), [](const Column& column) {
        return column.heading.name == "name";
      });
  for (const Column& column : table.columns()) {
    if (column.heading.type == ColumnType::geometry) continue;
    fields_.push_back({core::valid_utf8(column.heading.name), &column});
    if (needs_label && column.heading.name == "criterion") fields_.push_back({"name", &column});
  }
  if (limits.is_dbase) shorten_names();
  for (const Field& field : fields_) create(field);
}

void LayerFields::shorten_names() {
  std::set<std::string> taken;
  const auto take = [&](const std::string& name) {
    return taken.insert(CPLString(name).tolower()).second;
  };
  std::vector<Field*> unfit;
  for (Field& field : fields_) {
    const std::string& name = field.name;
    if (name.size() > dbase_name_bytes || name != dbase_spelling(name) || !take(name))
      unfit.push_back(&field);
  }
  for (Field* field : unfit) {
    // The end of a dotted key says the most.
    const std::string whole = dbase_spelling(field->name.substr(field->name.rfind('.') + 1));
    field->name = whole.substr(0, dbase_name_bytes);
    for (int number = 2; !take(field->name); ++number) {
      const std::string suffix = fmt::format("_{}", number);
      field->name = whole.substr(0, dbase_name_bytes - suffix.size()) + suffix;
    }
  }
}

void LayerFields::create(const Field& field) {
  const Column& column = *field.column;
  const ColumnType type = column.heading.type;
  OGRFieldDefn definition(field.name.c_str(), type == ColumnType::text      ? OFTString
                                              : type == ColumnType::integer ? OFTInteger64
                                                                            : OFTReal);
  if (limits_.is_dbase && type == ColumnType::text) {
    std::size_t widest = 1;
    for (const std::string& text : column.texts)
      widest = std::max(widest, core::valid_utf8(text).size());
    definition.SetWidth(static_cast<int>(std::min(widest, limits_.text_bytes)));
  } else if (limits_.is_dbase && type == ColumnType::number) {
    // The smallest number keeps the 12 digits that CSV gives it.
    double least = 1.0;
    double most = 1.0;
    for (const double number : column.numbers) {
      if (number == 0.0 || !holds(column, number)) continue;
      least = std::min(least, std::abs(number));
      most = std::max(most, std::abs(number));
    }
    const int decimals = 11 - static_cast<int>(std::floor(std::log10(least)));
    definition.SetPrecision(decimals);
    definition.SetWidth(static_cast<int>(std::log10(most)) + 4 + decimals);
  }
  dataset_.check(layer_.CreateField(&definition) == OGRERR_NONE);
}

bool LayerFields::holds(const Column& column, double number) const {
  const double size = std::abs(number);
  if (column.heading.type == ColumnType::integer) return size < 1e17;
  if (limits_.is_dbase) return size == 0.0 || (size > 1e-100 && size < 1e100);
  return std::isfinite(number) || (limits_.holds_infinity && std::isinf(number));
}

std::string LayerFields::fitted(Field& field, const std::string& given) const {
  std::string text = core::valid_utf8(given);
  if (limits_.is_xml && mend_for_xml(text)) ++field.mended_texts;
  if (text.size() <= limits_.text_bytes) return text;
  ++field.cut_texts;
  std::size_t end = limits_.text_bytes;
  while ((static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) --end;  // within a letter
  return text.substr(0, end);
}

void LayerFields::add_feature(std::size_t row, std::unique_ptr<OGRGeometry> geometry) {
  OGRFeature feature(layer_.GetLayerDefn());
  // The KML driver starts each layer with fields of its own.
  int index = feature.GetFieldCount() - static_cast<int>(fields_.size());
  for (Field& field : fields_) {
    const Column& column = *field.column;
    if (column.holds_text()) {
      feature.SetField(index, fitted(field, column.texts[row]).c_str());
    } else if (holds(column, column.numbers[row])) {
      feature.SetField(index, column.numbers[row]);
    } else if (!std::isnan(column.numbers[row])) {
      ++field.lost_numbers;
    }
    ++index;
  }
  if (geometry) feature.SetGeometryDirectly(geometry.release());
  dataset_.check(layer_.CreateFeature(&feature) == OGRERR_NONE);
}

std::vector<std::string> LayerFields::warnings() const {
  std::vector<std::string> all;
  std::vector<std::string> renamed;
  for (const Field& field : fields_) {
    const std::string& name = field.column->heading.name;
    if (limits_.is_dbase && field.name != name)
      renamed.push_back(fmt::format("{} is {}", name, field.name));
    const auto warn = [&](std::size_t count, const std::string& what) {
      if (count > 0)
        all.push_back(fmt::format("{}: in {} row{}, {}", name, count, count == 1 ? "" : "s", what));
    };
    warn(field.cut_texts,
         fmt::format("the text is cut to this format's {} bytes; CSV and GeoPackage hold it whole",
                     limits_.text_bytes));
    warn(field.mended_texts, "control characters are replaced, since XML cannot hold them");
    warn(field.lost_numbers,
         "the value is left empty, since it is infinite or otherwise beyond this format; CSV "
         "holds it");
  }
  if (!renamed.empty()) {
    all.push_back(fmt::format("the names of a Shapefile's fields have {} letters, so {}",
                              dbase_name_bytes, fmt::join(renamed, ", ")));
  }
  return all;
}

}  // namespace guardband::results
