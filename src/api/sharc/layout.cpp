#include "api/sharc/layout.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <utility>

#include "guardband/core/text_file.hpp"

namespace guardband::api::sharc {
namespace {

using Renaming = std::pair<std::string_view, std::string_view>;

/// Parts of a name in the 2025 schema, and what a flat file has for them. All apply, in order.
constexpr std::array<Renaming, 15> flat_renamings{{
    {"imt.bs.antenna.array.", "imt_antenna.bs_"},
    {"imt.ue.antenna.array.", "imt_antenna.ue_"},
    {"imt.adjacent_antenna_model", "imt_antenna.adjacent_antenna_model"},
    {"imt.bs.", "imt.bs_"},
    {"imt.ue.", "imt.ue_"},
    {"imt.uplink.", "imt.ul_"},
    {"imt.downlink.", "imt.dl_"},
    {"imt.topology.type", "imt.topology"},
    {"imt.topology.indoor.", "indoor."},
    {"imt.topology.macrocell.", "imt."},
    {"imt.topology.single_bs.", "imt."},
    {"imt.topology.hotspot.", "hotspot."},
    {"hotspot.intersite_distance", "imt.intersite_distance"},
    {"hotspot.num_clusters", "imt.num_clusters"},
    {"hotspot.wrap_around", "imt.wrap_around"},
}};

/// Flat files have either spelling of these.
constexpr std::array<Renaming, 4> flat_respellings{{
    {"earth_station_alt_m", "imt_altitude"},
    {"earth_station_lat_deg", "imt_lat_deg"},
    {"earth_station_long_diff_deg", "imt_long_diff_deg"},
    {"imt.ue_azimuth_range", "imt.azimuth_range"},
}};

std::string renamed(std::string name, const Renaming& renaming) {
  const std::size_t at = name.find(renaming.first);
  return at == std::string::npos ? name : name.replace(at, renaming.first.size(), renaming.second);
}

bool has_name_from(const EntryMap& entries, const std::string& start) {
  const auto found = entries.lower_bound(start);
  return found != entries.end() && found->first.starts_with(start);
}

std::ptrdiff_t count_from(const EntryMap& entries, std::initializer_list<std::string_view> starts) {
  return std::ranges::count_if(entries, [&](const auto& pair) {
    return std::ranges::any_of(
        starts, [&](std::string_view start) { return pair.first.starts_with(start); });
  });
}

/// Whether the passive sensor is in the section of its older name.
bool has_passive_section(Layout layout, const EntryMap& entries) {
  const bool has_newer = has_name_from(entries, "eess_ss.");
  if (!has_name_from(entries, "eess_passive.")) return layout == Layout::ini && !has_newer;
  if (layout == Layout::ini || (layout == Layout::flat_yaml && !has_newer)) return true;
  const auto system = entries.find("general.system");
  return system != entries.end() && !system->second.texts.empty() &&
         core::lower_case(system->second.texts.front()) == "eess_passive";
}

}  // namespace

Layout yaml_layout(const EntryMap& entries) {
  const std::ptrdiff_t nested =
      count_from(entries, {"imt.bs.", "imt.ue.", "imt.uplink.", "imt.downlink.", "imt.topology."});
  const auto topology = entries.find("imt.topology");
  const std::ptrdiff_t flat =
      count_from(entries, {"imt.bs_", "imt.ue_", "imt.ul_", "imt.dl_", "imt.intersite_distance",
                           "imt.num_clusters", "imt.wrap_around"}) +
      (topology != entries.end() && !topology->second.texts.empty() ? 1 : 0);
  if (flat > nested || (nested == 0 && has_name_from(entries, "imt_antenna.")))
    return Layout::flat_yaml;

  std::ptrdiff_t early_lead = 0;
  for (const std::string antenna : {"imt.bs.antenna.", "imt.ue.antenna."}) {
    early_lead +=
        count_from(entries, {antenna + "n_", antenna + "element_", antenna + "downtilt",
                             antenna + "normalization", antenna + "subarray.",
                             antenna + "minimum_array_gain", antenna + "multiplication_factor"}) -
        count_from(entries, {antenna + "array."});
  }
  return early_lead > 0 ? Layout::early_yaml : Layout::current_yaml;
}

const Entry* mark_of_2018(const EntryMap& entries) {
  const auto found = entries.find("imt_antenna.bs_tx_n_rows");
  const bool is_old = found != entries.end() && !entries.contains("imt_antenna.bs_n_rows");
  return is_old ? &found->second : nullptr;
}

std::string name_in(Layout layout, const EntryMap& entries, const std::string& key) {
  std::string name = core::lower_case(key);
  if (name.starts_with("eess_ss") && has_passive_section(layout, entries))
    name = renamed(name, {"eess_ss", "eess_passive"});
  if (layout == Layout::current_yaml) return name;
  if (layout == Layout::early_yaml) return renamed(name, {".antenna.array.", ".antenna."});
  for (const Renaming& renaming : flat_renamings) name = renamed(name, renaming);
  for (const Renaming& respelling : flat_respellings) {
    const std::string other = renamed(name, respelling);
    if (entries.contains(other) || (layout == Layout::ini && !entries.contains(name))) name = other;
  }
  return name;
}

std::vector<Entry> flat_yaml_defaults() {
  constexpr std::array<Renaming, 22> defaults{{
      {"imt.intersite_distance", "866.0254037844386"},
      {"imt_antenna.bs_downtilt", "6"},
      {"imt_antenna.ue_n_rows", "4"},
      {"imt_antenna.ue_n_columns", "4"},
      {"imt_antenna.ue_element_phi_3db", "90"},
      {"imt_antenna.ue_element_theta_3db", "90"},
      {"imt_antenna.ue_element_am", "25"},
      {"imt_antenna.ue_element_sla_v", "25"},
      {"fss_ss.antenna_pattern", "FSS_SS"},
      {"ras.x", "81000"},
      {"ras.height", "15"},
      {"ras.elevation", "45"},
      {"ras.azimuth", "-90"},
      {"ras.frequency", "43000"},
      {"ras.bandwidth", "1000"},
      {"ras.adjacent_ch_selectivity", "20"},
      {"ras.antenna_pattern", "ITU-R SA.509"},
      {"ras.antenna_efficiency", "1"},
      {"ras.antenna_gain", "0"},
      {"ras.diameter", "15"},
      {"ras.channel_model", "P452"},
      {"ras.percentage_p", "RANDOM"},
  }};
  std::vector<Entry> entries;
  entries.reserve(defaults.size());
  for (const auto& [name, text] : defaults)
    entries.push_back({std::string(name), {std::string(text)}, 0});
  return entries;
}

}  // namespace guardband::api::sharc
