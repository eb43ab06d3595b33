#include "scene/presets/networks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

namespace guardband::scene {
namespace {

// Where the sources give the power of one polarisation, these have that of both, which is 3 dB
// more.

constexpr std::string_view below_24_ghz = R"(
network.load = 0.2
network.users_per_bs = 3
network.downlink_pct = 75
bs.antenna.pattern = 'M.2101'
bs.antenna.front_to_back_db = 30
bs.antenna.sidelobe_v_db = 30
bs.antenna.normalise = false
ue.height_m = 1.5
ue.body_loss_db = 4
ue.power_control.max_dbm = 23
ue.antenna.pattern = 'omni'
)";

constexpr std::string_view macrocells = R"(
network.path_loss.model = 'UMa'
topology.kind = 'macrocell'
ue.distance = 'uniform-area'
ue.azimuth = 'uniform'
emission.pattern = 'element'
)";

constexpr std::string_view macro_users = R"(
ue.min_distance_m = 35
ue.indoor_pct = 70
ue.power_control.target_dbm = -92.2
ue.power_control.alpha = 0.8
)";

constexpr std::string_view usual_element = R"(
bs.antenna.element_gain_dbi = 6.4
bs.antenna.beamwidth_h_deg = 90
bs.antenna.beamwidth_v_deg = 65
bs.antenna.spacing_h = 0.5
)";

constexpr std::string_view subarrays_of_3 = R"(
bs.antenna.spacing_v = 2.1
bs.antenna.subarray = { rows = 3, spacing_v = 0.7, downtilt_deg = 3 }
bs.antenna.downtilt_deg = 6
bs.antenna.steer_elevation_deg = [-10, 0]
)";

constexpr std::string_view panel_of_4_by_8 = R"(
bs.antenna.rows = 4
bs.antenna.columns = 8
bs.element_power_dbm = 31
emission.mask = 'NR-A-OTA'
)";

constexpr std::string_view urban_grid = R"(
topology.intersite_m = 600
topology.cell_radius_m = 400
)";

constexpr std::string_view dense_grid = R"(
topology.intersite_m = 450
topology.cell_radius_m = 300
)";

constexpr std::string_view own_2_ghz = R"(
bs.height_m = 20
bs.noise_figure_db = 5
)";

constexpr std::string_view own_6_ghz = R"(
bs.height_m = 18
bs.noise_figure_db = 6
bs.element_power_dbm = 25
bs.antenna.rows = 16
bs.antenna.columns = 8
bs.antenna.spacing_h = 0.5
bs.antenna.spacing_v = 0.5
bs.antenna.downtilt_deg = 10
bs.antenna.element_gain_dbi = 5.5
bs.antenna.beamwidth_h_deg = 90
bs.antenna.beamwidth_v_deg = 90
bs.antenna.steer_elevation_deg = [-30, 0]
emission.mask = 'NR-A-OTA'
)";

constexpr std::string_view own_8_ghz_macro = R"(
bs.height_m = 18
bs.noise_figure_db = 6
bs.element_power_dbm = 25
bs.antenna.rows = 8
bs.antenna.columns = 16
emission.mask = 'NR-A-OTA'
)";

constexpr std::string_view own_8_ghz_micro = R"(
network.path_loss.model = 'UMi'
topology.kind = 'hotspot'
topology.hotspots_per_cell = 3
topology.hotspot_radius_m = 70
bs.height_m = 6
bs.noise_figure_db = 14
bs.element_power_dbm = 19
bs.antenna.rows = 8
bs.antenna.columns = 8
bs.antenna.spacing_v = 0.7
bs.antenna.downtilt_deg = 10
bs.antenna.steer_elevation_deg = [-30, 0]
ue.min_distance_m = 5
ue.indoor_pct = 70
ue.power_control.target_dbm = -87.2
ue.power_control.alpha = 0.8
emission.pattern = 'element'
emission.mask = 'NR-A-OTA'
)";

constexpr std::string_view own_10_ghz = R"(
network.path_loss.model = 'UMi'
topology.kind = 'hotspot'
bs.height_m = 6
bs.element_power_dbm = 16
bs.antenna.rows = 8
bs.antenna.columns = 8
bs.antenna.spacing_h = 0.52
bs.antenna.spacing_v = 0.52
bs.antenna.downtilt_deg = 10
bs.antenna.element_gain_dbi = 5.5
bs.antenna.beamwidth_h_deg = 120
bs.antenna.beamwidth_v_deg = 90
bs.antenna.steer_elevation_deg = [-30, 30]
ue.indoor_pct = 5
ue.power_control.target_dbm = -95
ue.power_control.alpha = 1
emission.pattern = 'beamforming'
emission.mask = 'spurious'
)";

// No power is known for it, so the job must give one.
constexpr std::string_view own_15_ghz = R"(
bs.height_m = 18
bs.noise_figure_db = 8
bs.antenna.rows = 16
bs.antenna.columns = 24
bs.antenna.spacing_v = 2.8
bs.antenna.subarray = { rows = 4, spacing_v = 0.7, downtilt_deg = 3 }
bs.antenna.downtilt_deg = 6
bs.antenna.steer_elevation_deg = [-10, 0]
emission.mask = 'spurious'
)";

constexpr std::string_view own_26_ghz = R"(
network.load = 0.2
network.users_per_bs = 3
network.path_loss.model = 'UMi'
topology.kind = 'hotspot'
topology.density = { stations_per_km2 = 30, ra_pct = 7, rb_pct = 5 }
topology.hotspot_radius_m = 100
topology.cell_radius_m = 100
bs.height_m = 6
bs.element_power_dbm = 10
bs.ohmic_loss_db = 3
bs.noise_figure_db = 10
bs.antenna.pattern = 'M.2101'
bs.antenna.rows = 8
bs.antenna.columns = 8
bs.antenna.downtilt_deg = 10
bs.antenna.element_gain_dbi = 5
bs.antenna.beamwidth_h_deg = 65
bs.antenna.beamwidth_v_deg = 65
bs.antenna.normalise = true
ue.height_m = 1.5
ue.indoor_pct = 5
ue.ohmic_loss_db = 3
ue.body_loss_db = 4
ue.power_control = { max_dbm = 22, target_dbm = -95, alpha = 1 }
ue.antenna.pattern = 'M.2101'
ue.antenna.rows = 4
ue.antenna.columns = 4
ue.antenna.element_gain_dbi = 5
ue.antenna.beamwidth_h_deg = 90
ue.antenna.beamwidth_v_deg = 90
ue.antenna.front_to_back_db = 25
ue.antenna.sidelobe_v_db = 25
ue.antenna.normalise = true
emission.mask = 'IMT-2020'
)";

constexpr std::string_view user_of_3_dbi_less = "\nue.antenna.gain_dbi = -3\n";
constexpr std::string_view user_of_4_dbi_less = "\nue.antenna.gain_dbi = -4\n";

template <class... Parts>
std::string toml_of(Parts... parts) {
  return (std::string(parts.substr(1)) + ...);
}

struct BandedPreset {
  job::Range band_mhz;
  job::NamedPreset preset;
};

std::vector<BandedPreset> banded_presets() {
  const std::string macro = toml_of(below_24_ghz, macrocells);
  const std::string panel = toml_of(usual_element, subarrays_of_3);
  const std::string users = toml_of(macro_users, user_of_4_dbi_less);
  const std::string from_716 = "ITU-R Document 5D/716, at second hand";
  const std::string from_413 = "ITU-R Document 5D/413, as SHARC's campaigns have it";
  const std::string unread = "ITU-R Working Party 5D, from memory";
  return {
      {{1000, 3000},
       {"IMT-2GHz-macro", from_716,
        macro + panel +
            toml_of(panel_of_4_by_8, urban_grid, own_2_ghz, macro_users, user_of_3_dbi_less)}},
      {{3000, 4990},
       {"IMT-3.5GHz-macro", from_716, macro + panel + toml_of(panel_of_4_by_8),
        toml_of(urban_grid, own_2_ghz) + users}},
      {{6425, 7125}, {"IMT-6GHz-macro", unread, macro, toml_of(own_6_ghz, dense_grid) + users}},
      {{7125, 8400},
       {"IMT-8GHz-macro", from_413, macro + panel + users + toml_of(urban_grid, own_8_ghz_macro)}},
      {{7125, 8400},
       {"IMT-8GHz-micro", from_413,
        toml_of(below_24_ghz, usual_element, urban_grid, own_8_ghz_micro, user_of_4_dbi_less)}},
      {{10'000, 10'500},
       {"IMT-10GHz-hotspot", "SHARC's campaign for 10 GHz",
        toml_of(below_24_ghz, own_10_ghz, user_of_4_dbi_less)}},
      {{14'800, 15'350},
       {"IMT-15GHz-macro", unread, macro, toml_of(own_15_ghz, usual_element, dense_grid) + users}},
      {{24'250, 33'400},
       {"IMT-26GHz-hotspot", "ITU-R Document 5-1/36, as Murakami has it", toml_of(own_26_ghz)}}};
}

}  // namespace

std::vector<job::NamedPreset> network_presets() {
  std::vector<job::NamedPreset> presets;
  for (BandedPreset& banded : banded_presets()) presets.push_back(std::move(banded.preset));
  return presets;
}

void apply_network_preset(const job::Section& job) {
  const job::Section network = job.table("network");
  if (!network.has("preset")) return;
  const std::vector<BandedPreset> all = banded_presets();
  const auto& [band_mhz, preset] = *std::ranges::find(
      all, network.text("preset"), [](const BandedPreset& banded) { return banded.preset.name; });
  // What the job gives in another way must not be overruled, or mixed with a part of an array.
  std::vector<std::string> without;
  if (job.table("topology").has("hotspots_per_cell")) without.emplace_back("topology.density");
  for (const std::string terminal : {"bs", "ue"}) {
    const job::Section antenna = job.table(terminal).table("antenna");
    const std::string line = fmt::format("{}.antenna.pattern = '{}'", terminal,
                                         antenna.has("pattern") ? antenna.text("pattern") : "");
    if (antenna.has("pattern") && preset.values.find(line) == std::string::npos)
      without.insert(without.end(), {terminal + ".antenna", terminal + ".element_power_dbm"});
  }
  job.apply_named(preset, without);
  const double freq_mhz = network.number("freq_mhz");
  if (freq_mhz < band_mhz.min || freq_mhz > band_mhz.max)
    network.warn("preset", fmt::format("{} is for {:g} to {:g} MHz, not {:g}", preset.name,
                                       band_mhz.min, band_mhz.max, freq_mhz));
}

}  // namespace guardband::scene
