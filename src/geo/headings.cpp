#include "geo/headings.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include "guardband/core/text_file.hpp"
#include "guardband/core/units.hpp"

namespace guardband::geo {
namespace {

struct UnitWords {
  Unit unit;
  std::string_view other_names{};
  bool makes_key = true;
};

constexpr std::array known_units{
    UnitWords{{"m", Dimension::length}, "metre metres meter meters"},
    UnitWords{{"ft", Dimension::length, 0.3048}, "foot feet '"},
    UnitWords{{"km", Dimension::length, 1000.0}, "kilometres kilometers", false},
    UnitWords{{"mi", Dimension::length, 1609.344}, "mile miles", false},
    UnitWords{{"cm", Dimension::length, 0.01}, "", false},
    // A Shapefile cuts azimuth_deg to azimuth_de.
    UnitWords{{"deg", Dimension::angle}, "degree degrees degs degtrue degt de"},
    UnitWords{{"rad", Dimension::angle, 180.0 / core::pi}, "radians", false},
    UnitWords{{"deg", Dimension::latitude},
              "degrees d dd dec decimal decimaldegrees dms wgs84 n north degn degnorth"},
    UnitWords{{"S", Dimension::latitude, -1.0}, "s south degs degsouth", false},
    UnitWords{{"deg", Dimension::longitude},
              "degrees d dd dec decimal decimaldegrees dms wgs84 e east dege degeast"},
    UnitWords{{"W", Dimension::longitude, -1.0}, "w west degw degwest", false},
    UnitWords{{"dbw_mhz", Dimension::density}, "dbwpermhz"},
    UnitWords{{"dbm_mhz", Dimension::density, 1.0, -30.0}, "dbmpermhz"},
    UnitWords{{"dbw_hz", Dimension::density, 1.0, 60.0}, "dbwperhz"},
    UnitWords{{"dbm_hz", Dimension::density, 1.0, 30.0}, "", false},
    UnitWords{{"dbw_4khz", Dimension::density, 1.0, 23.979400086720375}, "", false},
    UnitWords{{"dbm", Dimension::power}},
    UnitWords{{"dbw", Dimension::power, 1.0, 30.0}},
    UnitWords{{"w", Dimension::power, 1.0, 30.0, true}, "watt watts"},
    UnitWords{{"kw", Dimension::power, 1.0, 60.0, true}, "", false},
    UnitWords{{"mw", Dimension::power, 1.0, 0.0, true}, "milliwatts", false},
    UnitWords{{"dbi", Dimension::gain}},
    UnitWords{{"dbd", Dimension::gain, 1.0, core::dipole_dbi}},
    UnitWords{{"mhz", Dimension::frequency}},
    UnitWords{{"ghz", Dimension::frequency, 1000.0}},
    UnitWords{{"khz", Dimension::frequency, 0.001}},
    UnitWords{{"hz", Dimension::frequency, 1e-6}, "", false},
};

/// The place of a word among those parted by blanks.
std::optional<std::size_t> place_among(std::string_view word, std::string_view words) {
  for (std::size_t place = 0; !words.empty(); ++place) {
    const std::size_t end = std::min(words.find(' '), words.size());
    if (words.substr(0, end) == word) return place;
    words.remove_prefix(std::min(end + 1, words.size()));
  }
  return std::nullopt;
}

/// Its letters and digits, in lower case, with "deg" for a degree sign. The signs for feet, inches
/// and per cent stay, so that a heading with one is not taken to have no unit.
std::string letters_of(std::string_view text) {
  constexpr std::size_t longest = 100;
  const bool is_quoted = text.size() > 1 && (text.front() == '\'' || text.front() == '"');
  std::string letters;
  for (text = text.substr(0, longest); !text.empty(); text.remove_prefix(1)) {
    const auto byte = static_cast<unsigned char>(text.front());
    if (text.starts_with("°") || text.starts_with("º") || text.starts_with("\u00a0")) {
      letters += text.starts_with("\u00a0") ? "" : "deg";
      text.remove_prefix(1);
    } else if (byte == '\'' || byte == '"' || byte == '%') {
      const bool is_within_word =
          text.size() > 1 && std::isalpha(static_cast<unsigned char>(text[1])) != 0;
      if (!is_within_word && !is_quoted) letters += text.front();
    } else if (byte >= 0x80 || std::isalnum(byte) != 0) {
      letters += static_cast<char>(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
    }
  }
  return letters;
}

std::vector<std::string_view> words_of(std::string_view text) {
  constexpr std::string_view gaps = " _-/,.()[]{}";
  std::vector<std::string_view> words;
  for (std::size_t start = text.find_first_not_of(gaps); start != std::string_view::npos;
       start = text.find_first_not_of(gaps, start)) {
    words.push_back(text.substr(start, text.find_first_of(gaps, start) - start));
    start += words.back().size();
  }
  return words;
}

bool strip_end(std::string& text, std::initializer_list<std::string_view> endings) {
  const auto* found = std::ranges::find_if(
      endings, [&](std::string_view ending) { return text.ends_with(ending); });
  if (found != endings.end()) text.resize(text.size() - found->size());
  return found != endings.end();
}

/// Takes off the words that say what a height is above. Gives "amsl" for the sea, and else nothing.
std::string strip_datum(std::string& text) {
  if (strip_end(text, {"amsl", "asl", "msl", "abovesealevel", "abovemeansealevel"})) return "amsl";
  strip_end(text, {"agl", "aboveground", "abovegroundlevel"});
  return "";
}

/// `name` is a heading without its unit. It may have more words, as in "antenna height above ground
/// in".
std::optional<std::size_t> rank_of_name(std::string name, std::string datum,
                                        const Quantity& quantity) {
  const auto find = [&] { return place_among(name + datum, quantity.names); };
  if (find()) return find();
  for (const std::string_view start : {"antenna", "ant", "sector"}) {
    if (quantity.range && name.starts_with(start)) name.erase(0, start.size());
  }
  if (find()) return find();
  strip_end(name, {"in"});
  if (datum.empty()) datum = strip_datum(name);
  strip_end(name, {"ofantenna", "antenna"});
  return find();
}

}  // namespace

double Unit::converted(double value, const Unit& to) const {
  if (this == &to) return value;
  return ((is_linear_power ? core::to_db(value) : value) * scale + offset_db - to.offset_db) /
         to.scale;
}

const Unit* find_unit(std::string_view text, Dimension dimension) {
  const std::string letters = letters_of(text);
  // MW would be a megawatt.
  if (text == "MW") return nullptr;
  for (const UnitWords& known : known_units) {
    if (known.unit.dimension != dimension) continue;
    const bool is_own_name = known.unit.scale > 0.0 && letters == letters_of(known.unit.name);
    if (is_own_name || place_among(letters, known.other_names)) return &known.unit;
  }
  return nullptr;
}

const Unit* unit_of_key(std::string_view key) {
  if (key == "lat_deg" || key == "lon_deg")
    return find_unit("deg", key == "lat_deg" ? Dimension::latitude : Dimension::longitude);
  for (const UnitWords& known : known_units) {
    const std::string_view name = known.unit.name;
    if (key.size() > name.size() && key.ends_with(name) && key[key.size() - name.size() - 1] == '_')
      return &known.unit;
  }
  return nullptr;
}

std::vector<std::string> Quantity::spellings() const {
  std::vector<std::string> keys{key};
  const Unit* own = unit();
  if (own == nullptr) return keys;
  for (const UnitWords& known : known_units) {
    if (known.makes_key && known.unit.dimension == own->dimension && &known.unit != own)
      keys.push_back(key.substr(0, key.size() - own->name.size()).append(known.unit.name));
  }
  return keys;
}

std::optional<HeadingMatch> match(std::string_view heading, const Quantity& quantity) {
  // A Shapefile cuts its headings short, and power_dbm_ was perhaps power_dbm_mhz.
  if (heading.ends_with('_') && quantity.needs_unit) return std::nullopt;
  std::string letters = letters_of(heading);
  const Unit* own = quantity.unit();
  // In a coordinate those signs are for minutes and seconds.
  if (quantity.key.starts_with("lat_") || quantity.key.starts_with("lon_"))
    std::erase_if(letters, [](char mark) { return mark == '\'' || mark == '"'; });
  if (letters == letters_of(quantity.key)) return HeadingMatch{0, own};
  const std::string datum = strip_datum(letters);
  for (std::size_t length = letters.size(); length > 0; --length) {
    const std::string_view ending = std::string_view(letters).substr(length);
    const Unit* unit =
        own != nullptr && !ending.empty() ? find_unit(ending, own->dimension) : nullptr;
    const bool is_plain_db = ending == "db" && own != nullptr && own->dimension == Dimension::gain;
    if (unit == nullptr && !ending.empty() && !is_plain_db) continue;
    if (ending == "mw" && has_unknown_power_unit(heading)) continue;
    if (const auto rank = rank_of_name(letters.substr(0, length), datum, quantity))
      return HeadingMatch{*rank + 1, unit};
  }
  return std::nullopt;
}

const Unit* unit_within(std::string_view heading, Dimension dimension) {
  const std::vector<std::string_view> words = words_of(heading);
  // From the end, and two words before one: "dbw mhz" is a density.
  for (std::size_t end = words.size(); end > 1; --end) {
    const Unit* unit =
        end > 2 ? find_unit(std::string(words[end - 2]).append(words[end - 1]), dimension)
                : nullptr;
    if (unit == nullptr) unit = find_unit(words[end - 1], dimension);
    if (unit != nullptr) return unit;
  }
  return nullptr;
}

bool has_unknown_power_unit(std::string_view heading) {
  const std::vector<std::string_view> words = words_of(heading);
  const bool has_band = std::ranges::any_of(
      words, [](std::string_view word) { return letters_of(word).ends_with("hz"); });
  return std::ranges::count(words, "MW") > 0 ||
         (has_band && unit_within(heading, Dimension::density) == nullptr);
}

bool might_be_quantity(std::string_view heading) {
  constexpr std::array words{
      "agl",     "altitude", "amsl",  "angle",  "antenna", "azi",     "band",  "beam",    "bearing",
      "channel", "clutter",  "cover", "datum",  "hemisph", "density", "diam",  "dist",    "eirp",
      "elev",    "freq",     "gain",  "height", "hgt",     "loss",    "noise", "pattern", "perkm",
      "polari",  "power",    "pwr",   "radius", "tilt",    "zone"};
  const std::string letters = letters_of(heading);
  const auto is_in_it = [&](std::string_view word) {
    return letters.find(word) != std::string::npos;
  };
  const auto is_its_unit = [&](const UnitWords& known) {
    return unit_within(heading, known.unit.dimension) == &known.unit;
  };
  return std::ranges::any_of(words, is_in_it) || std::ranges::any_of(known_units, is_its_unit) ||
         letters.ends_with("db") || letters.ends_with("pct") || letters.ends_with('%') ||
         place_among(letters, "alt az bw erp h ht z").has_value();
}

std::pair<std::string_view, const Unit*> split_unit(std::string_view cell, const Unit* wanted) {
  const std::size_t end = cell.find_first_not_of("0123456789.,+- ");
  if (wanted == nullptr || end == 0 || end == std::string_view::npos) return {cell, nullptr};
  const Unit* unit = find_unit(cell.substr(end), wanted->dimension);
  return {unit != nullptr ? core::trimmed(cell.substr(0, end)) : cell, unit};
}

bool is_label(std::string_view heading) {
  return place_among(letters_of(heading),
                     "comment comments description fid id index label name no note notes objectid "
                     "remark remarks siteid sitename unnamed0")
      .has_value();
}

}  // namespace guardband::geo
