#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "api/sharc/translation.hpp"

namespace guardband::api::sharc {
namespace {

/// What a pattern takes besides its name.
enum class Needs {
  nothing,
  gain,
  gain_and_diameter,
  gain_and_floor,
  gain_and_beam,
  gain_and_sidelobe,
  dish
};

struct PatternName {
  std::string_view sharc;
  std::string_view ours;
  Needs needs;
  std::string_view block;  ///< Where an `antenna:` block of SHARC 2025 has its parameters.
};

constexpr std::array<PatternName, 21> pattern_names{{
    {"OMNI", "omni", Needs::gain, "omni"},
    {"ITU-R F.699", "F.699", Needs::gain_and_diameter, "itu_r_f_699"},
    {"ITU-R F.1245", "F.1245-2", Needs::gain_and_diameter, "itu_r_f_1245"},
    {"ITU-R F.1245_fs", "F.1245-2", Needs::gain_and_diameter, "itu_r_f_1245_fs"},
    {"ITU-R F.1336", "F.1336-omni", Needs::gain, "itu_r_f_1336"},
    {"ITU-R S.465", "S.465", Needs::gain_and_diameter, "itu_r_s_465"},
    {"ITU-R S.580", "S.580-SHARC", Needs::gain_and_diameter, "itu_r_s_580"},
    {"ITU-R S.1855", "S.1855", Needs::gain_and_diameter, "itu_r_s_1855"},
    {"Modified ITU-R S.465", "S.465-modified", Needs::gain_and_floor, "itu_r_s_465_modified"},
    {"ITU-R Reg. RR. Appendice 7 Annex 3", "RR-AP7", Needs::gain_and_diameter, "itu_reg_rr_a7_3"},
    {"ITU-R S.672", "S.672", Needs::gain_and_beam, "itu_r_s_672"},
    {"FSS_SS", "S.672-SHARC", Needs::gain_and_beam, "itu_r_s_672"},
    {"ITU-R S.1528", "S.1528", Needs::gain_and_beam, "itu_r_s_1528"},
    {"ITU-R-S.1528-Section1.2", "S.1528", Needs::gain_and_beam, "itu_r_s_1528"},
    {"ITU-R F.1891", "F.1891", Needs::gain_and_sidelobe, "itu_r_f_1891"},
    {"ITU-R M.1466", "M.1466", Needs::gain, "itu_r_m_1466"},
    {"ITU-R SA.509", "SA.509", Needs::dish, "itu_r_sa_509"},
    {"ITU-R RS.1813", "RS.1813", Needs::dish, "itu_r_rs_1813"},
    {"ITU-R RS.1861 9a", "RS.1861-9a", Needs::gain, "itu_r_rs_1861_9a"},
    {"ITU-R RS.1861 9b", "RS.1861-9b", Needs::gain, "itu_r_rs_1861_9b"},
    {"ITU-R RS.1861 9c", "RS.1861-9c", Needs::nothing, "itu_r_rs_1861_9c"},
}};

/// Stands for a name that has a fault.
constexpr PatternName no_pattern{"", "", Needs::nothing, ""};

const PatternName& translate_pattern_name(Translation& t, const std::string& key,
                                          const std::string& source, std::string_view fallback) {
  std::vector<std::string> names;
  names.reserve(pattern_names.size());
  for (const PatternName& pattern : pattern_names) names.emplace_back(pattern.sharc);
  const auto* pattern =
      std::ranges::find(pattern_names, t.in.choice(source, names, fallback), &PatternName::sharc);
  if (pattern == pattern_names.end()) return no_pattern;
  t.set_text(key + "pattern", pattern->ours, source);
  if (pattern->ours == "F.1336-omni") {
    t.set_number(key + "k", 0, source);
    t.warn(source, "is omnidirectional with k = 0, as in SHARC, but has the beamwidth of F.1336-5");
  }
  return *pattern;
}

void ignore_other_pattern_blocks(Translation& t, const std::string& source,
                                 std::string_view chosen) {
  for (const PatternName& pattern : pattern_names) {
    if (pattern.block != chosen) t.in.ignore(source, {pattern.block});
  }
  t.in.ignore(source, {"gain", "diameter", "mss_adjacent", "hibleo_x"});
}

void translate_nested_beam(Translation& t, const std::string& key, const std::string& block,
                           const PatternName& pattern) {
  if (pattern.ours != "S.1528") {
    t.copy(key + "beamwidth_deg", block + "antenna_3_db");
    t.copy(key + "near_sidelobe_db", block + "antenna_l_s", -25);
    return;
  }
  t.copy(key + "beamwidth_deg", block + "antenna_3_db_bw", 0.65);
  t.copy(key + "near_sidelobe_db", block + "antenna_l_s", -20);
  // The same block serves the Taylor and LEO patterns.
  t.in.ignore(block,
              {"antenna_pattern", "bandwidth", "slr", "n_side_lobes", "l_r", "l_t", "roll_off"});
}

void translate_element(Translation& t, const std::string& key, const std::string& source) {
  const std::string pattern = source + "element_pattern";
  const std::string element = t.in.choice(pattern, {"M2101", "F1336", "FIXED"}, "M2101");
  t.set_text(key + "pattern",
             element == "M2101"   ? "M.2101"
             : element == "F1336" ? "F.1336"
                                  : "omni",
             pattern);
  t.copy(key + (element == "M2101" ? "element_gain_dbi" : "gain_dbi"), source + "element_max_g", 5);
  t.in.ignore(source, {"element_phi_3db", "element_theta_3db", "element_am", "element_sla_v",
                       "multiplication_factor"});
  if (element == "FIXED") return;
  t.copy(key + "beamwidth_h_deg", source + "element_phi_3db", 65);
  // For F.1336, zero means that it follows from the gain.
  if (element == "M2101" || t.in.number(source + "element_theta_3db", 65) > 0.0) {
    t.copy(key + "beamwidth_v_deg", source + "element_theta_3db", 65);
  }
  if (element == "F1336") return;
  t.copy(key + "front_to_back_db", source + "element_am", 30);
  t.copy(key + "sidelobe_v_db", source + "element_sla_v", 30);
  t.copy(key + "slope", source + "multiplication_factor", 12);
}

void translate_steering(Translation& t, const std::string& key, const std::string& source,
                        bool is_from_zenith) {
  const auto given_deg = t.in.angles_deg(source);
  if (!given_deg) return;
  const std::array<double, 2>& ends_deg = *given_deg;
  if (ends_deg[1] - ends_deg[0] > (is_from_zenith ? 179.99 : 359.99)) return;
  t.set_toml(key,
             is_from_zenith ? fmt::format("[{}, {}]", 90.0 - ends_deg[1], 90.0 - ends_deg[0])
                            : fmt::format("[{}, {}]", ends_deg[0], ends_deg[1]),
             source);
}

void translate_subarray(Translation& t, const std::string& key, const std::string& source) {
  t.in.ignore(source, {"n_rows", "element_vert_spacing", "eletrical_downtilt"});
  if (t.in.is_ini() || !t.in.flag(source + "is_enabled", false)) return;
  t.copy(key + "rows", source + "n_rows", 3);
  t.copy(key + "spacing_v", source + "element_vert_spacing", 0.5);
  t.copy(key + "downtilt_deg", source + "eletrical_downtilt", 3);
}

}  // namespace

void translate_array(Translation& t, const std::string& station) {
  const std::string key = station + ".antenna.";
  const std::string block = "imt." + key;
  const std::string source = block + "array.";
  if (station == "bs")
    t.copy(key + "downtilt_deg", source + "downtilt", t.in.is_early_yaml() ? 6 : 0);
  if (t.in.has(block + "pattern") && !t.in.is_word(block + "pattern", "ARRAY")) {
    translate_nested_antenna(t, key, block);
    return;
  }
  if (!t.in.is_flat()) ignore_other_pattern_blocks(t, block, "");

  translate_element(t, key, source);
  t.copy(key + "rows", source + "n_rows", 8);
  t.copy(key + "columns", source + "n_columns", 8);
  t.copy(key + "spacing_h", source + "element_horiz_spacing", 0.5);
  t.copy(key + "spacing_v", source + "element_vert_spacing", 0.5);
  t.set_flag(key + "normalise", t.in.flag(source + "normalization", false),
             source + "normalization");
  // The usual floor, -200 dBi, is far below anything that counts, and would only slow the run.
  if (t.in.number(source + "minimum_array_gain", -200) != -200.0) {
    t.copy(key + "min_gain_dbi", source + "minimum_array_gain");
  }
  translate_steering(t, key + "steer_azimuth_deg", source + "horizontal_beamsteering_range", false);
  translate_steering(t, key + "steer_elevation_deg", source + "vertical_beamsteering_range", true);
  translate_subarray(t, key + "subarray.", source + "subarray.");
  t.in.ignore(source, {"normalization_file", "downtilt", "adjacent_antenna_model"});
}

void translate_flat_antenna(Translation& t, const System& system, const AntennaDefaults& defaults) {
  const std::string key = system.key + "antenna.";
  const std::string& source = system.source;
  const Needs needs =
      translate_pattern_name(t, key, source + "antenna_pattern", defaults.pattern).needs;
  const std::string diameter = source + (source == "eess_ss." ? "antenna_diameter" : "diameter");
  // Only the sections of sensors and telescopes have an efficiency in SHARC.
  const bool has_efficiency =
      needs == Needs::dish &&
      (!t.in.is_ini() || !t.in.has(source + "antenna_gain") ||
       t.in.has(source + "antenna_efficiency") || source == "eess_ss." || source == "ras.");
  if (needs != Needs::nothing && !has_efficiency) {
    t.copy(key + "gain_dbi", source + "antenna_gain", defaults.gain_dbi);
  }
  if (needs == Needs::dish || needs == Needs::gain_and_diameter) {
    t.copy(key + "diameter_m", diameter, defaults.diameter_m);
  }
  if (has_efficiency) t.copy(key + "efficiency", source + "antenna_efficiency", 0.6);
  if (needs == Needs::gain_and_floor)
    t.copy(key + "floor_dbi", source + "antenna_envelope_gain", 0);
  if (needs == Needs::gain_and_sidelobe)
    t.copy(key + "near_sidelobe_db", source + "antenna_l_n", -25);
  if (needs == Needs::gain_and_beam) {
    t.copy(key + "beamwidth_deg", source + "antenna_3_db", 0.65);
    t.copy(key + "near_sidelobe_db", source + "antenna_l_s", -20);
  }
  t.in.ignore(source, {"antenna_gain", "diameter", "antenna_diameter", "antenna_efficiency",
                       "antenna_envelope_gain", "antenna_l_n", "antenna_l_s", "antenna_3_db"});
}

void translate_nested_antenna(Translation& t, const std::string& key, const std::string& source) {
  const PatternName& pattern = translate_pattern_name(t, key, source + "pattern", "");
  const std::string block = fmt::format("{}{}.", source, pattern.block);
  const Needs needs = pattern.needs;
  if (needs != Needs::nothing) {
    const bool has_own_gain = pattern.block == "itu_r_f_1245_fs" && t.in.has(block + "gain");
    t.copy(key + "gain_dbi", (has_own_gain ? block : source) + "gain");
  }
  if (needs == Needs::gain_and_floor) t.copy(key + "floor_dbi", block + "envelope_gain");
  if (needs == Needs::gain_and_sidelobe)
    t.copy(key + "near_sidelobe_db", block + "antenna_l_n", -25);
  if (needs == Needs::gain_and_beam) translate_nested_beam(t, key, block, pattern);
  if (needs == Needs::gain_and_diameter || needs == Needs::dish) {
    const bool is_beside = !t.in.has(block + "diameter") && t.in.has(source + "diameter");
    const std::string diameter = (is_beside ? source : block) + "diameter";
    // Appendix 7 takes the diameter from the gain where it is unknown.
    if (pattern.ours != "RR-AP7" || t.in.number(diameter, 0) != 0.0)
      t.copy(key + "diameter_m", diameter);
  }
  t.in.ignore(block, {"antenna_gain", "frequency"});
  t.in.ignore(source, {"array"});
  ignore_other_pattern_blocks(t, source, pattern.block);
}

}  // namespace guardband::api::sharc
