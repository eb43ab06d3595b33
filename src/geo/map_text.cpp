#include "geo/map_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <set>
#include <utility>

#include "geo/gdal.hpp"
#include "guardband/core/code_page.hpp"
#include "guardband/geo/shapes.hpp"

namespace guardband::geo {
namespace {

/// The code page that an XML file names; empty if it names none, or a form of Unicode.
std::string declared_code_page(const std::filesystem::path& file) {
  std::string start(100, ' ');
  if (std::filesystem::is_regular_file(file))
    std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  constexpr std::string_view key = "encoding=";
  const std::size_t at = start.find(key);
  if (!start.starts_with("<?xml") || at > start.find("?>") || at + key.size() + 1 >= start.size())
    return "";
  const std::string rest = start.substr(at + key.size() + 1);
  const std::string name = rest.substr(0, rest.find_first_of("\"'"));
  return core::fold_name(name).starts_with("utf") ? "" : name;
}

std::size_t count_json_points(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = text.find('['); at != std::string_view::npos; at = text.find('[', at + 1)) {
    const std::size_t next = text.find_first_not_of(" \n\t", at + 1);
    if (next != std::string_view::npos &&
        (text[next] == '-' || (text[next] >= '0' && text[next] <= '9')))
      ++count;
  }
  return count;
}

/// GDAL would take as much of a faulty place as it can, and 0 for the rest.
std::size_t count_checked_xml_points(std::string_view text, const std::filesystem::path& file) {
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

std::string read_map_text(const std::filesystem::path& file) {
  if (const std::string inner = only_kml_within(file); !inner.empty()) {
    std::string text = text_of_member(inner);
    return core::is_utf8(text) ? text : core::decoded(std::move(text), file.string());
  }
  std::optional<core::CodePageScope> declared;
  if (const std::string name = declared_code_page(file); !name.empty())
    declared.emplace(name, core::Location{file.string(), 1});
  return core::read_text_file(
      file, {core::max_text_file_mb, "GeoJSON, KML or GPX; save it as a GeoPackage"});
}

}  // namespace

std::string only_kml_within(const std::filesystem::path& file) {
  if (core::lower_ending(file) != ".kmz") return "";
  const std::string inside = "/vsizip/{" + file.string() + "}/";
  std::set<std::string> members = members_of(inside);
  std::erase_if(members,
                [](const std::string& name) { return core::lower_ending(name) != ".kml"; });
  return members.size() == 1 ? inside + *members.begin() : "";
}

DecodedCopy::DecodedCopy(const std::filesystem::path& file)
    : text_(read_map_text(file)),
      name_(fmt::format("/vsimem/{}/{}{}", static_cast<void*>(this), file.stem().string(),
                        core::lower_ending(file) == ".kmz" ? ".kml" : file.extension().string())) {
  const bool is_xml = core::trimmed(std::string_view(text_).substr(0, 1000)).starts_with('<');
  if ((is_xml ? count_checked_xml_points(text_, file) : count_json_points(text_)) >
      max_shape_points)
    throw core::InputError(
        {file.string()},
        fmt::format("the file has more than {} points; simplify it", max_shape_points));
  if (const std::string_view whole = core::trimmed(text_);
      whole.starts_with('{') && !whole.ends_with('}'))
    throw core::InputError(
        {file.string()},
        "cannot be read as GeoJSON: it is cut short, or something follows its last brace");
  if (const std::size_t end = text_.find("?>");
      text_.starts_with("<?xml") && end != std::string::npos)
    text_.replace(0, end, R"(<?xml version="1.0" encoding="UTF-8")");
  if (is_xml) text_ = with_fields_as_text(text_);
  VSIFCloseL(VSIFileFromMemBuffer(name_.c_str(), reinterpret_cast<GByte*>(text_.data()),
                                  text_.size(), FALSE));
}

DecodedCopy::~DecodedCopy() { VSIUnlink(name_.c_str()); }

}  // namespace guardband::geo
