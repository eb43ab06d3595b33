#include "geo/map_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <optional>
#include <set>
#include <utility>

#include "geo/archive.hpp"
#include "geo/gdal.hpp"
#include "guardband/core/code_page.hpp"
#include "guardband/core/corrections.hpp"
#include "guardband/geo/shapes.hpp"

namespace guardband::geo {
namespace {

/// The code page that an XML file names at its start; empty if it names none, or a form of Unicode.
std::string declared_code_page(const std::string& start) {
  constexpr std::string_view key = "encoding=";
  const std::size_t at = start.find(key);
  if (!start.starts_with("<?xml") || at > start.find("?>") || at + key.size() + 1 >= start.size())
    return "";
  const std::string rest = start.substr(at + key.size() + 1);
  const std::string name = rest.substr(0, rest.find_first_of("\"'"));
  return core::fold_name(name).starts_with("utf") ? "" : name;
}

/// Of a point that starts with its longitude, a comma and its latitude; empty if it has none.
std::string fault_of_point(std::string_view text) {
  constexpr std::size_t longest = 100;
  text = text.substr(0, longest);
  const auto number_in = [](std::string_view rest) {
    double value = 0.0;
    rest.remove_prefix(std::min(rest.find_first_not_of(" \n\t"), rest.size()));
    std::from_chars(rest.begin(), rest.end(), value);
    return value;
  };
  const std::size_t comma = text.find(',');
  return comma == std::string_view::npos
             ? ""
             : fault_of({number_in(text.substr(comma + 1)), number_in(text)});
}

/// GDAL would take a gigabyte for a large polygon before its points could be checked.
std::size_t count_checked_json_points(std::string_view text, const TableFile& file) {
  const bool is_in_degrees = file.option("crs").empty() &&
                             text.find("\"crs\"") == std::string_view::npos &&
                             text.find("\"spatialReference\"") == std::string_view::npos;
  std::size_t count = 0;
  std::size_t feature = 0;
  bool is_in_geometry = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"' && text.substr(at).starts_with("\"geometry\"")) {
      ++feature;
      is_in_geometry = true;
    } else if (text[at] == '}') {
      is_in_geometry = false;
    } else if (text[at] == '[') {
      const std::string_view rest =
          text.substr(std::min(text.find_first_not_of(" \n\t", at + 1), text.size()));
      if (rest.empty() || (rest.front() != '-' && (rest.front() < '0' || rest.front() > '9')))
        continue;
      ++count;
      if (const std::string fault = is_in_degrees && is_in_geometry ? fault_of_point(rest) : "";
          !fault.empty())
        throw core::InputError({file.path().string()},
                               fmt::format("feature {}: {}", feature, fault));
    }
  }
  return count;
}

/// GDAL would take as much of a faulty place as it can, and 0 for the rest.
std::size_t count_checked_xml_points(std::string_view text, const std::filesystem::path& file,
                                     bool is_in_degrees) {
  const auto refuse = [&](std::size_t at, std::string_view cause) {
    throw core::InputError(
        {file.string(), 1 + static_cast<int>(std::ranges::count(text.substr(0, at), '\n'))}, cause);
  };
  std::size_t count = 0;
  for (const std::string_view key : {" lat=", " lon="}) {
    for (std::size_t at = text.find(key); at != std::string_view::npos;
         at = text.find(key, at + 1)) {
      const std::string_view rest = text.substr(at + key.size(), 40);
      if (!rest.starts_with('"') && !rest.starts_with('\'')) continue;
      if (!core::parse_number(core::trimmed(rest.substr(1, rest.find(rest[0], 1) - 1))))
        refuse(at, "a latitude or longitude is no plain number");
      count += key == " lat=" ? 1 : 0;
    }
  }
  constexpr std::string_view tag = "<coordinates>";
  constexpr std::string_view rule =
      "a point must be longitude,latitude or longitude,latitude,height, with decimal points";
  for (std::size_t at = text.find(tag); at != std::string_view::npos; at = text.find(tag, at)) {
    // A point starts at a blank that no comma comes before.
    bool is_between = true;
    char last = ' ';
    int commas = 1;
    for (at += tag.size(); at < text.size() && text[at] != '<'; ++at) {
      const char mark = text[at];
      const bool is_blank = mark <= ' ';
      if (!is_blank && is_between && last != ',' && mark != ',') {
        if (std::exchange(commas, 0) == 0) refuse(at, rule);
        if (const std::string fault = is_in_degrees ? fault_of_point(text.substr(at)) : "";
            !fault.empty())
          refuse(at, fault);
        ++count;
      }
      is_between = is_blank;
      if (is_blank) continue;
      last = mark;
      const bool is_of_a_number = (mark >= '0' && mark <= '9') || mark == '.' || mark == '-' ||
                                  mark == '+' || mark == 'e' || mark == 'E';
      if (mark == ',' ? ++commas > 2 : !is_of_a_number) refuse(at, rule);
    }
    if (commas == 0) refuse(at, rule);
  }
  return count;
}

/// GDAL would read a blank, or "n/a", in a field of numbers as 0.
std::string with_fields_as_text(std::string_view kml) {
  std::string changed;
  for (std::size_t at = 0; (at = kml.find("<SimpleField")) != std::string_view::npos;) {
    const std::string_view tag = kml.substr(at, kml.find('>', at) - at);
    const std::size_t type = tag.find(" type=");
    const std::size_t end =
        type == std::string_view::npos ? type : tag.find_first_of("\"'", type + 7);
    if (end == std::string_view::npos) {
      changed += kml.substr(0, at + tag.size());
      kml.remove_prefix(at + tag.size());
    } else {
      changed.append(kml.substr(0, at + type)).append(" type='string'");
      kml.remove_prefix(at + end + 1);
    }
  }
  return changed.append(kml);
}

/// Whether a field that KML types as a number has a cell that is none.
bool has_words_among_numbers(std::string_view kml) {
  const auto name_in = [](std::string_view tag) {
    tag.remove_prefix(std::min(tag.find("name="), tag.size()));
    return tag.substr(0, tag.find_first_of("\"'", 6));
  };
  std::set<std::string_view> of_numbers;
  for (std::size_t at = 0; (at = kml.find("<Simple")) != std::string_view::npos;) {
    const std::string_view tag = kml.substr(at, kml.find('>', at) - at);
    kml.remove_prefix(std::min(at + tag.size() + 1, kml.size()));
    if (tag.starts_with("<SimpleField") && tag.find("string") == std::string_view::npos)
      of_numbers.insert(name_in(tag));
    if (tag.starts_with("<SimpleData") && of_numbers.contains(name_in(tag)) &&
        !core::parse_number(kml.substr(0, kml.find('<'))))
      return true;
  }
  return false;
}

/// GDAL would read true, among numbers, as 1.
std::string with_truths_as_text(std::string json) {
  std::string changed;
  std::size_t copied = 0;
  for (std::size_t at = 0; at < json.size(); ++at) {
    if (json[at] == '"') {
      while (++at < json.size() && json[at] != '"') at += json[at] == '\\' ? 1 : 0;
    } else if (json[at] == 't' || json[at] == 'f') {
      const std::string_view word = json[at] == 't' ? "true" : "false";
      if (json.compare(at, word.size(), word) != 0) continue;
      changed.append(json, copied, at - copied).append(fmt::format("\"{}\"", word));
      copied = at + word.size();
    }
  }
  return copied == 0 ? std::move(json) : std::move(changed.append(json, copied));
}

std::string read_map_text(const std::filesystem::path& file, const std::string& member) {
  constexpr std::size_t declaration_bytes = 100;
  std::string bytes(declaration_bytes, ' ');
  if (!member.empty()) {
    bytes = text_of_member(inside_zip(file) + member);
  } else if (std::filesystem::is_regular_file(file)) {
    std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes));
  }
  std::optional<core::CodePageScope> declared;
  if (const std::string name = declared_code_page(bytes.substr(0, declaration_bytes));
      !name.empty())
    declared.emplace(name, core::Location{file.string(), 1});
  if (!member.empty()) {
    constexpr std::string_view byte_order_mark = "\ufeff";
    std::string text = core::decoded(std::move(bytes), file.string());
    if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
    return text;
  }
  return core::read_text_file(
      file, {core::max_text_file_mb, "GeoJSON, KML or GPX; save it as a GeoPackage"});
}

/// An empty name stands for a link without one.
std::set<std::string> linked_files(std::string_view kml) {
  constexpr std::string_view tag = "<href>";
  std::set<std::string> names;
  for (std::size_t at = 0; (at = kml.find("<NetworkLink")) != std::string_view::npos;) {
    at = kml.find(tag, at);
    kml.remove_prefix(at == std::string_view::npos ? kml.size() : at + tag.size());
    names.insert(
        std::filesystem::path(core::trimmed(kml.substr(0, kml.find('<')))).lexically_normal());
  }
  return names;
}

std::set<std::string> kml_files_in(const TableFile& kmz) {
  std::set<std::string> found;
  for (const std::string& name : members_of(inside_zip(kmz.path()))) {
    if (name.starts_with("__MACOSX")) continue;
    if (core::lower_ending(name) == ".kml") found.insert(name);
    if (core::lower_ending(name) == ".kmz")
      kmz.warn(fmt::format("the archive {:.80} within it is not read", name));
  }
  return found;
}

}  // namespace

std::list<MemoryFile> decoded_copies(const TableFile& file) {
  const std::filesystem::path& path = file.path();
  const std::string ending = core::lower_ending(path);
  std::set<std::string> members;
  if (ending == ".kmz") {
    members = kml_files_in(file);
  } else if (ending == ".geojson" || ending == ".json" || ending == ".kml" || ending == ".gpx") {
    members = {""};
  }

  std::list<MemoryFile> copies;
  std::set<std::string> unlinked = members;
  std::size_t point_count = 0;
  for (const std::string& member : members) {
    std::string text = read_map_text(path, member);
    const std::filesystem::path shown = members.size() > 1 ? path / member : path;
    const bool is_xml = core::trimmed(std::string_view(text).substr(0, 1000)).starts_with('<');
    point_count += is_xml ? count_checked_xml_points(text, shown, file.option("crs").empty())
                          : count_checked_json_points(text, file);
    if (point_count > max_shape_points)
      throw core::InputError(
          {path.string()},
          fmt::format("the file has more than {} points; simplify it", max_shape_points));
    if (const std::string_view whole = core::trimmed(text);
        whole.empty() || (whole.starts_with('{') && !whole.ends_with('}')))
      throw core::InputError(
          {shown.string()},
          whole.empty()
              ? "is empty"
              : "cannot be read as GeoJSON: it is cut short, or something follows its last brace");

    for (const std::string& name : is_xml ? linked_files(text) : std::set<std::string>()) {
      if (name.empty() || !members.contains(name))
        file.warn("its links to other files are not followed, so their shapes are left out");
      unlinked.erase(name);
    }
    if (is_xml && file.listener() && has_words_among_numbers(text))
      file.listener()->note_correction(core::corrections::table_columns);
    if (const std::size_t end = text.find("?>");
        text.starts_with("<?xml") && end != std::string::npos)
      text.replace(0, end, R"(<?xml version="1.0" encoding="UTF-8")");
    copies.emplace_back(shown.stem().string() + (member.empty() ? ending : ".kml"),
                        is_xml ? with_fields_as_text(text) : with_truths_as_text(std::move(text)));
  }
  if (unlinked.size() > 1 && file.option("layer").empty())
    file.warn(
        fmt::format("all its KML files are read, though no link joins {}; `layer` chooses a part",
                    core::listed(std::vector(unlinked.begin(), unlinked.end()))));
  return copies;
}

}  // namespace guardband::geo
