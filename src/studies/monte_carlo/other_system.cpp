#include "studies/monte_carlo/other_system.hpp"

#include <algorithm>

#include "guardband/radio/receivers/m2059.hpp"
#include "studies/monte_carlo/altimeter_victim.hpp"
#include "studies/monte_carlo/sensor_presets.hpp"

namespace guardband::studies::monte_carlo {
namespace {

struct SystemKind {
  std::string_view name;
  std::string_view victim_defaults;
  double polarisation_loss_db = 3.0;
};

constexpr std::array system_kinds{
    SystemKind{"passive-sensor", "noise_temp_k = 250"},
    SystemKind{"space-station", ""},
    SystemKind{"earth-station", ""},
    SystemKind{"fixed-service", ""},
    SystemKind{"haps", ""},
    SystemKind{"radar", ""},
    SystemKind{"altimeter", "", 0.0},
    SystemKind{"radio-astronomy", "pfd = true", 0.0},
};

const SystemKind& kind_of(const job::Section& section) {
  return *std::ranges::find(system_kinds, section.text("kind"), &SystemKind::name);
}

job::Keys shared_system_keys() {
  std::vector<std::string> kinds;
  kinds.reserve(system_kinds.size());
  for (const SystemKind& kind : system_kinds) kinds.emplace_back(kind.name);
  return job::joined(
      {job::text("name", "Tells several apart; by default its kind"),
       job::choice("kind", kinds, "What it is; this sets defaults and nothing else"),
       job::number("freq_mhz", {100, 1e6}, "The centre of its band"),
       job::number("bandwidth_mhz", {1e-6, 1e5}, "The width of its band"),
       job::table("antenna", radio::pattern_keys(), "Its antenna"),
       job::choice("antenna_angles", {"rotated", "differences"},
                   "Whether the pattern turns with the antenna, or takes plain differences of "
                   "azimuth and elevation")
           .with_default("rotated"),
       job::number("feeder_loss_db", {0, 100}, "Behind its antenna").with_default("0"),
       job::table("path", outer_path_keys(), "Its own path, in place of [path]")},
      placing_keys());
}

job::Keys victim_keys() {
  std::vector<std::string> presets = sensor_preset_names();
  for (const std::string& name : radio::altimeter_preset_names()) presets.push_back(name);
  return job::joined(
      job::joined(shared_system_keys(), altimeter_victim_keys()),
      {job::choice("preset", presets, "Fills in the keys that the job leaves out"),
       job::number("noise_temp_k", {0.1, 1e6}, "For I/N; 250 K for a passive sensor"),
       job::number("acs_db", {0, 200}, "Selectivity against the channel; perfect if left out"),
       job::flag("pfd", "Adds the power flux density; by default for radio astronomy")
           .with_default("false"),
       job::number("footprint_km2", {0.001, 1e7}, "For topology.area_km2 = \"footprint\"")});
}

job::Keys interferer_keys() {
  return job::joined(
      shared_system_keys(),
      {job::number("power_dbw_hz", {-300, 100}, "The density that it feeds its antenna"),
       job::number("aclr_db", {0, 200}, "How far that falls outside its band; fully if left out")});
}

std::optional<double> optional_number(const job::Section& section, std::string_view key) {
  return section.has(key) ? std::optional(section.number(key)) : std::nullopt;
}

/// A path's defaults depend on what is at its end, so systems that share [path] each get a copy.
job::Section path_section(const job::Section& job, const job::Section& system) {
  if (system.has("path")) return system.table("path");
  const bool is_shared = job.tables("victim").size() + job.tables("interferer").size() > 1;
  return is_shared ? job.table("path").own_copy() : job.table("path");
}

}  // namespace

job::Keys other_system_keys() {
  return {job::tables("victim", victim_keys(), "What the network may disturb"),
          job::tables("interferer", interferer_keys(), "What may disturb the network"),
          job::table("path", outer_path_keys(), "Between the network and these")};
}

std::optional<double> apply_presets(const job::Section& section, const scene::Network& network) {
  if (section.has("preset")) {
    const std::string preset = section.text("preset");
    const bool is_altimeter = std::ranges::count(radio::altimeter_preset_names(), preset) > 0;
    section.fill_from(is_altimeter ? "kind = 'altimeter'\naltimeter.preset = '" + preset + "'"
                                   : sensor_preset_toml(preset));
  }
  section.fill_from(kind_of(section).victim_defaults);
  if (section.text("kind") != "altimeter") return std::nullopt;
  return apply_altimeter(section, network.channel);
}

OtherSystem read_other_system(const job::Section& job, const job::Section& section,
                              bool is_interferer, const scene::Network& network,
                              const scene::Topology& topology, const Placing& placing) {
  const radio::Band band{section.number("freq_mhz"), section.number("bandwidth_mhz")};
  // Every path is taken at its transmitter's frequency.
  const PathEnds ends{network,       topology,
                      placing,       is_interferer ? band.centre_mhz : network.channel.centre_mhz,
                      is_interferer, kind_of(section).polarisation_loss_db};
  OtherSystem system{.name = section.text(section.has("name") ? "name" : "kind"),
                     .is_interferer = is_interferer,
                     .placing = placing,
                     .antenna = radio::PatternTable(
                         radio::read_pattern(section.table("antenna"), band.centre_mhz)),
                     .path = read_outer_path(path_section(job, section), ends),
                     .feeder_loss_db = section.number("feeder_loss_db")};
  system.takes_angle_differences =
      !system.antenna.is_symmetric && section.text("antenna_angles") == "differences";

  const job::Section emission = job.table("emission");
  for (const scene::LinkDirection link :
       {scene::LinkDirection::downlink, scene::LinkDirection::uplink}) {
    if (network.share_of(link) == 0.0) continue;
    SpectrumShare& share = system.shares[static_cast<std::size_t>(link)];
    if (is_interferer) {
      const double power_dbm =
          section.number("power_dbw_hz") + core::to_db(band.width_mhz * 1e6) + core::dbm_per_dbw;
      share = share_into_network(emission, network, link,
                                 {band, power_dbm, optional_number(section, "aclr_db")});
    } else {
      share = share_into_victim(emission, network, link, topology.buildings.has_value(),
                                {band, optional_number(section, "acs_db")});
    }
    if (share.element_mw == 0.0 && !share.uses_beams()) {
      section.warn("freq_mhz",
                   "with these bands and settings no power passes to or from the network");
    }
  }
  if (is_interferer) return system;

  system.noise_dbw = core::thermal_noise_dbw(section.number("noise_temp_k"), band.width_mhz);
  if (section.flag("pfd")) {
    system.effective_area_db_m2 =
        system.antenna.pattern->peak_gain_dbi() - system.feeder_loss_db +
        core::to_db(square(core::wavelength_m(band.centre_mhz)) / (4.0 * core::pi));
  }
  return system;
}

}  // namespace guardband::studies::monte_carlo
