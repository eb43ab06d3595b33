#include "scene/sources/listed.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "guardband/core/corrections.hpp"
#include "guardband/core/units.hpp"
#include "guardband/radio/antenna/m2101_keys.hpp"
#include "scene/paths/path_setting.hpp"
#include "scene/receiver.hpp"

namespace guardband::scene {
namespace {

/// As the registry spells it; empty if it is none of its patterns.
std::string known_pattern(std::string_view cell) {
  static const job::Keys keys = radio::array_keys();
  const job::Key& patterns = *std::ranges::find(keys, "pattern", &job::Key::name);
  const std::string wanted = core::fold_name(cell);
  for (const std::string& name : patterns.choices) {
    if (core::fold_name(name) == wanted) return name;
  }
  const auto alias = std::ranges::find(
      patterns.aliases, wanted, [](const auto& pair) { return core::fold_name(pair.first); });
  return alias == patterns.aliases.end() ? "" : alias->second;
}

bool names_an_antenna(std::string_view cell, const std::filesystem::path& folder) {
  std::error_code error;
  return !known_pattern(cell).empty() ||
         (!cell.empty() && std::filesystem::is_regular_file(folder / cell, error));
}

std::optional<OwnPower> own_power(const geo::SiteTable& sites, std::size_t site) {
  if (const auto level = sites.number(site, "eirp_dbm")) return OwnPower{*level, false, true};
  if (const auto level = sites.number(site, "erp_dbm"))
    return OwnPower{*level + core::dipole_dbi, false, true};
  if (const auto level = sites.number(site, "eirp_dbw_mhz")) return OwnPower{*level, true, true};
  if (const auto level = sites.number(site, "power_dbm")) return OwnPower{*level};
  if (const auto level = sites.number(site, "power_dbw_mhz")) return OwnPower{*level, true};
  return std::nullopt;
}

std::optional<OwnNoise> own_noise(const geo::SiteTable& sites, std::size_t site) {
  for (const std::string_view key : noise_spellings) {
    if (const auto level = sites.number(site, key)) return OwnNoise{key, *level};
  }
  return std::nullopt;
}

/// Names the column that wins, where a list gives one thing in several ways.
void name_winner(const job::Section& table, const geo::SiteTable& sites,
                 const std::vector<std::string>& keys) {
  std::vector<std::string> present;
  std::ranges::copy_if(keys, std::back_inserter(present),
                       [&](const std::string& key) { return sites.has(key); });
  if (present.size() > 1)
    table.assume(fmt::format("where a row has several of {}, the first of these is used",
                             core::listed(present)));
}

bool is_sector(const std::string& pattern) { return pattern == "M.2101" || pattern == "F.1336"; }

bool is_round(const std::string& pattern) {
  return pattern == "parabolic" || pattern.starts_with("S.672") || pattern == "S.1528";
}

bool is_dish(const std::string& pattern) {
  return !is_sector(pattern) && !is_round(pattern) && pattern != "omni" &&
         pattern != "F.1336-omni" && pattern != "measured";
}

/// Puts a row's beamwidths and diameter under the keys that this pattern has for them.
void add_shape(const job::Section& table, const OwnAntenna& own, const std::string& pattern,
               job::Preset& values) {
  const auto add = [&](std::string_view column, std::optional<double> value, std::string_view key) {
    if (value && key.empty())
      table.warn("antenna", fmt::format("the pattern {} takes no {}, so that column is not used",
                                        pattern, column));
    if (value && !key.empty()) values.emplace_back(fmt::format("antenna.{}", key), *value);
  };
  add("beamwidth_h_deg", own.beamwidth_h_deg,
      is_sector(pattern)  ? "beamwidth_h_deg"
      : is_round(pattern) ? "beamwidth_deg"
                          : "");
  add("beamwidth_v_deg", own.beamwidth_v_deg,
      is_sector(pattern) || pattern == "F.1336-omni" ? "beamwidth_v_deg" : "");
  add("diameter_m", own.diameter_m, is_dish(pattern) ? "diameter_m" : "");
}

double element_count(const job::Section& antenna) {
  const double in_subarray =
      antenna.has("subarray") ? antenna.table("subarray").number("rows") : 1.0;
  return antenna.optional_number("rows").value_or(1.0) *
         antenna.optional_number("columns").value_or(1.0) * in_subarray;
}

}  // namespace

geo::Quantities transmitter_quantities(std::string_view azimuth_names) {
  using job::Range;
  constexpr Range level{-150, 150};
  const std::string power =
      "power txpower transmitpower transmitterpower conductedpower outputpower pwr txpwr";
  const std::string eirp = "eirp maxeirp peakeirp txeirp";
  return {{"height_m", "height hgt ht h radiationcentre radiationcenter", Range{0, tallest_mast_m}},
          {"height_amsl_m", "heightamsl hgtamsl hamsl", Range{-500, 10'000}},
          {"azimuth_deg", std::string(azimuth_names), Range{-360, 360}},
          {"downtilt_deg",
           "downtilt tilt mechanicaltilt mechanicaldowntilt mechtilt mtilt tiltangle downtiltangle",
           Range{-90, 90}},
          {"elevation_deg", "elevation elevationangle elev el", Range{-90, 90}, true},
          {"power_dbm", power, level, true},
          {"eirp_dbm", eirp, level, true},
          {"erp_dbm", "erp maxerp", level, true},
          {"power_dbw_mhz", power + " powerdensity psd", Range{-240, 160}, true},
          {"eirp_dbw_mhz", eirp + " eirpdensity", Range{-240, 160}, true},
          {"freq_mhz",
           "freq frequency f centrefrequency centerfrequency centrefreq centerfreq "
           "carrierfrequency txfrequency txfreq",
           Range{100, 100'000}, true},
          {"bandwidth_mhz", "bandwidth bw channelbandwidth channelwidth", Range{1e-6, 1e5}, true},
          {"gain_dbi", "gain peakgain maxgain", Range{-50, 100}},
          {"beamwidth_h_deg", "beamwidthh beamwidth horizontalbeamwidth hbeamwidth hbw",
           Range{0.001, 360}},
          {"beamwidth_v_deg", "beamwidthv verticalbeamwidth vbeamwidth vbw", Range{0.1, 180}},
          {"diameter_m", "diameter dishdiameter", Range{0.001, 1000}},
          {.key = "antenna",
           .names = "antennafile patternfile antennapattern pattern antennamodel antennatype",
           .recognises = names_an_antenna}};
}

geo::Quantity satellite_quantity() {
  return {"satellite_lon_deg", "satellitelon satellitelongitude satlon orbitalposition",
          job::Range{-360, 360}};
}

geo::SiteTable read_station_list(const job::Section& table, std::string_view key,
                                 const geo::Quantities& quantities,
                                 const std::vector<std::string_view>& released, bool may_be_local) {
  geo::SiteTable sites(table, key, quantities, may_be_local);
  if (sites.uses_more_than(released)) table.note_correction(core::corrections::table_columns);
  name_winner(table, sites, {"eirp_dbm", "erp_dbm", "eirp_dbw_mhz", "power_dbm", "power_dbw_mhz"});
  name_winner(table, sites, {"height_m", "height_amsl_m"});
  name_winner(table, sites, {"downtilt_deg", "elevation_deg"});
  name_winner(table, sites, {"satellite_lon_deg", "azimuth_deg", "far_lat_deg"});
  name_winner(table, sites, {noise_spellings.begin(), noise_spellings.end()});
  std::size_t uptilt_count = 0;
  std::size_t downtilt_count = 0;
  for (std::size_t site = 0; site < sites.size() && sites.has("downtilt_deg"); ++site) {
    const double tilt_deg = sites.number(site, "downtilt_deg").value_or(0.0);
    uptilt_count += tilt_deg < 0.0 ? 1 : 0;
    downtilt_count += tilt_deg > 0.0 ? 1 : 0;
  }
  if (uptilt_count > downtilt_count)
    table.warn(key,
               "most of its tilts are negative, and so point above the horizon; if the list counts "
               "them upwards, map them as elevation_deg");
  return sites;
}

std::optional<AntennaHeight> own_height(const geo::SiteTable& sites, std::size_t site) {
  if (const auto height_m = sites.number(site, "height_m")) return AntennaHeight{*height_m};
  if (const auto height_m = sites.number(site, "height_amsl_m"))
    return AntennaHeight{*height_m, true};
  return std::nullopt;
}

double mast_height_m(const job::Section& table, AntennaHeight height, const Ground& ground,
                     geo::LatLon place, const core::Location& where) {
  if (!height.is_above_sea_level) return height.value_m;
  const double ground_m = ground.height_m(place);
  const double height_m = height.above(ground_m);
  if (height_m >= 0.0 && height_m <= tallest_mast_m)
    return checked_height_m(table, height, ground, place);
  throw core::InputError(
      where,
      fmt::format(
          "the antenna at {}, {} is {:g} m above the sea, which is {} the ground at {:.1f} m{}",
          place.lat_deg, place.lon_deg, height.value_m,
          height_m < 0.0 ? "below" : "over 1,000 m above", ground_m,
          ground.has_relief() ? "" : "; give terrain or path.ground_m"));
}

std::optional<double> own_elevation_deg(const geo::SiteTable& sites, std::size_t site) {
  if (const auto downtilt_deg = sites.number(site, "downtilt_deg")) return -*downtilt_deg;
  return sites.number(site, "elevation_deg");
}

double OwnPower::conducted_dbm(double eirp_gain_db, double bandwidth_mhz) const {
  return level + (is_density ? core::to_db(bandwidth_mhz) + core::dbm_per_dbw : 0.0) -
         (is_eirp ? eirp_gain_db : 0.0);
}

OwnRadio own_radio(const geo::SiteTable& sites, std::size_t site) {
  const std::string_view cell = sites.text(site, "antenna");
  std::string pattern = cell.empty() ? "" : known_pattern(cell);
  if (!cell.empty() && pattern.empty()) {
    if (!names_an_antenna(cell, sites.folder()))
      throw core::InputError(
          sites.location(site),
          fmt::format("the antenna \"{:.80}\" is no pattern of ours, and no file beside the list",
                      cell));
    pattern = (sites.folder() / cell).string();
  }
  return {{sites.number(site, "freq_mhz"), sites.number(site, "bandwidth_mhz")},
          {pattern, sites.number(site, "gain_dbi"), sites.number(site, "beamwidth_h_deg"),
           sites.number(site, "beamwidth_v_deg"), sites.number(site, "diameter_m")},
          own_power(sites, site),
          sites.number(site, "feeder_loss_db"),
          own_noise(sites, site)};
}

job::Section with_channel(const job::Section& table, const OwnChannel& own,
                          const core::Location& row) {
  job::Preset values;
  if (own.freq_mhz) values.emplace_back("freq_mhz", *own.freq_mhz);
  if (own.bandwidth_mhz) values.emplace_back("bandwidth_mhz", *own.bandwidth_mhz);
  return values.empty() ? table : table.with_values(values, row);
}

job::Section with_antenna(const job::Section& table, const OwnAntenna& own,
                          const core::Location& row) {
  if (own == OwnAntenna{}) return table;
  const job::Section usual = table.table("antenna");
  const bool is_file = !own.pattern.empty() && known_pattern(own.pattern).empty();
  const std::string pattern = is_file               ? "measured"
                              : own.pattern.empty() ? usual.text("pattern")
                                                    : own.pattern;
  const bool is_other = is_file || (!own.pattern.empty() &&
                                    (!usual.has("pattern") || pattern != usual.text("pattern")));

  job::Preset values{{"antenna.pattern", pattern}};
  std::vector<std::string_view> without;
  if (is_file) values.emplace_back("antenna.file", own.pattern);
  // Another pattern is a whole antenna, not an element of the job's array.
  if (is_other && pattern != "M.2101")
    without = {"antenna.rows", "antenna.columns", "antenna.subarray", "antenna.normalise"};
  // The gain and the diameter of one dish go together.
  if ((own.diameter_m && is_dish(pattern)) || is_file) {
    without.emplace_back("antenna.gain_dbi");
  } else if (is_other && !own.gain_dbi && usual.has("gain_dbi")) {
    table.assume("a row that names another pattern and gives no gain keeps the job's gain_dbi");
  }
  if (own.gain_dbi) {
    if (pattern == "M.2101" && usual.has("normalise") && usual.flag("normalise")) {
      table.assume("an array whose gain a row gives is not normalised, so that it has that peak");
      without.emplace_back("antenna.normalise");
    }
    without.emplace_back("antenna.diameter_m");
    const double elements = is_other && pattern != "M.2101" ? 1.0 : element_count(usual);
    values.emplace_back(pattern == "M.2101" ? "antenna.element_gain_dbi" : "antenna.gain_dbi",
                        *own.gain_dbi - core::to_db(elements));
  }
  add_shape(table, own, pattern, values);
  return table.with_values(values, row, without);
}

job::Section with_power(const job::Section& table, const std::optional<OwnPower>& own,
                        double eirp_gain_db, const core::Location& row) {
  if (!own) return table;
  return table.with_values({{own->is_density ? "power_dbw_mhz" : "power_dbm",
                             own->level - (own->is_eirp ? eirp_gain_db : 0.0)}},
                           row, {"power_dbm", "power_dbw_mhz", "power_dbw_hz"});
}

double boresight_gain_dbi(const radio::Array& array) {
  return radio::peak_gain_dbi(array) +
         radio::beam_along(array, radio::Direction<double>{1.0, 0.0, 0.0}).correction_db;
}

void check_own_gain(const job::Section& table, const OwnAntenna& own, double peak_gain_dbi) {
  constexpr double rounding_db = 0.1;
  if (!own.gain_dbi && !own.pattern.empty() && known_pattern(own.pattern).empty() &&
      abs(peak_gain_dbi) < rounding_db)
    table.warn("antenna",
               fmt::format("{} peaks at 0 dBi; if its gains are relative, give its rows a gain_dbi",
                           std::filesystem::path(own.pattern).filename().string()));
  if (own.gain_dbi && abs(*own.gain_dbi - peak_gain_dbi) > rounding_db)
    table.warn("antenna",
               "this pattern has a peak of its own, which is not the gain that the list gives");
}

}  // namespace guardband::scene
