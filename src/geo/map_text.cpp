#include "geo/map_text.hpp"

#include <fmt/core.h>

#include <fstream>
#include <optional>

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

std::size_t count_xml_points(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = text.find(" lat="); at != std::string_view::npos;
       at = text.find(" lat=", at + 1))
    ++count;
  constexpr std::string_view tag = "<coordinates>";
  for (std::size_t at = text.find(tag); at != std::string_view::npos; at = text.find(tag, at)) {
    // A point starts at a blank that no comma comes before.
    bool is_between = true;
    char last = ' ';
    for (at += tag.size(); at < text.size() && text[at] != '<'; ++at) {
      const bool is_blank = text[at] <= ' ';
      if (!is_blank && is_between && last != ',' && text[at] != ',') ++count;
      is_between = is_blank;
      if (!is_blank) last = text[at];
    }
  }
  return count;
}

}  // namespace

DecodedCopy::DecodedCopy(const std::filesystem::path& file)
    : name_(fmt::format("/vsimem/{}/{}", static_cast<void*>(this), file.filename().string())) {
  std::optional<core::CodePageScope> declared;
  if (const std::string name = declared_code_page(file); !name.empty())
    declared.emplace(name, core::Location{file.string(), 1});
  text_ = core::read_text_file(
      file, {core::max_text_file_mb, "GeoJSON, KML or GPX; save it as a GeoPackage"});
  const bool is_xml = core::trimmed(std::string_view(text_).substr(0, 1000)).starts_with('<');
  if ((is_xml ? count_xml_points(text_) : count_json_points(text_)) > max_shape_points)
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
  VSIFCloseL(VSIFileFromMemBuffer(name_.c_str(), reinterpret_cast<GByte*>(text_.data()),
                                  text_.size(), FALSE));
}

DecodedCopy::~DecodedCopy() { VSIUnlink(name_.c_str()); }

}  // namespace guardband::geo
