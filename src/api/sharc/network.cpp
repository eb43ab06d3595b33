#include <fmt/format.h>

#include "api/sharc/translation.hpp"

namespace guardband::api::sharc {
namespace {

void translate_link_model(Translation& t, const Outline& outline) {
  const std::string source = "imt.channel_model";
  std::string model = t.in.choice(
      source, {"UMi", "UMa", "ABG", "CI", "TVRO-urban", "TVRO-suburban", "FSPL", "INDOOR"}, "UMi");
  if (model == "INDOOR") {
    if (outline.topology == "INDOOR") {
      model =
          t.in.choice("imt.topology.indoor.basic_path_loss", {"INH_OFFICE", "FSPL"}, "INH_OFFICE");
    } else {
      if (!outline.topology.empty()) t.in.refuse(source, "INDOOR needs the INDOOR topology");
      model.clear();
    }
  } else if (outline.topology == "INDOOR") {
    t.warn(source,
           "buildings are kept apart, and users outside them have building entry loss, as "
           "with SHARC's INDOOR model");
  }
  t.in.ignore("imt.", {"shadowing", "los_adjustment_factor", "line_of_sight_prob", "param_p619",
                       "season", "space_station_alt_m", "earth_station_alt_m",
                       "earth_station_lat_deg", "earth_station_long_diff_deg"});
  if (model.empty()) return;
  const std::string key = "network.path_loss.";
  t.set_text(key + "model",
             model == "FSPL"         ? "free-space"
             : model == "INH_OFFICE" ? "indoor-office"
                                     : model,
             source);
  if (model == "FSPL") return;
  translate_street_law(t, key, model, "imt.");
  if (model == "ABG") t.set_number(key + "indoor_loss_db", 20, source);
}

void translate_throughput(Translation& t, bool is_downlink) {
  const std::string link = is_downlink ? "downlink" : "uplink";
  const std::string key = "network." + link + "_throughput.";
  const std::string source = "imt." + link + ".";
  t.copy(key + "attenuation", source + "attenuation_factor", is_downlink ? 0.6 : 0.4);
  t.copy(key + "min_sinr_db", source + "sinr_min", -10);
  t.copy(key + "max_sinr_db", source + "sinr_max", is_downlink ? 30 : 22);
}

void translate_base_stations(Translation& t, Outline& outline) {
  if (outline.topology == "INDOOR") {
    t.set_number("bs.height_m", outline.bs_height_m = 3, "imt.topology.type");
  } else {
    outline.bs_height_m = t.copy("bs.height_m", "imt.bs.height", 6);
  }
  t.copy("bs.element_power_dbm", "imt.bs.conducted_power", 10);
  t.copy("bs.ohmic_loss_db", "imt.bs.ohmic_loss", 3);
  t.copy("bs.noise_figure_db", "imt.bs.noise_figure", 10);
  t.in.ignore("imt.bs.", {"height", "noise_temperature"});
  translate_array(t, "bs");
}

/// SHARC's range runs anticlockwise. It turns the users' panels, and bounds their bearings: a
/// normal one at its upper end either way.
void translate_azimuth_range(Translation& t, std::string_view bearings) {
  const std::string source = "imt.ue.azimuth_range";
  const auto ends_deg = t.in.angles_deg(source);
  if (!ends_deg) return;
  const auto [first_deg, last_deg] = *ends_deg;
  if (first_deg > last_deg) return t.in.refuse(source, "needs the lower angle first");
  if (first_deg == -last_deg) return t.set_number("ue.half_angle_deg", last_deg, source);
  if (last_deg - first_deg == 360.0) return t.set_number("ue.half_angle_deg", 180, source);
  const std::string clockwise = fmt::format("[{}, {}]", 0.0 - last_deg, 0.0 - first_deg);
  t.set_toml("ue.turn_range_deg", clockwise, source);
  if (bearings == "uniform") t.set_toml("ue.azimuth_range_deg", clockwise, source);
  if (bearings != "normal") return;
  t.set_number("ue.half_angle_deg", last_deg, source);
  t.warn(source, fmt::format("as in SHARC, normal bearings are cut at {:g} degrees either way; "
                             "ue.azimuth_range_deg cuts each side by itself",
                             last_deg));
}

/// UNIFORM, UNIFORM_IN_CELL and CELL.
void translate_users_in_hexagons(Translation& t, const Outline& outline, const std::string& type) {
  const std::string source = "imt.ue.distribution_type";
  const bool has_hexagons = outline.topology == "MACROCELL" || outline.topology.empty();
  if (type == "UNIFORM" && !has_hexagons) {
    t.in.refuse(source, "needs the MACROCELL topology");
  } else if (!has_hexagons && outline.topology != "SINGLE_BS") {
    t.in.refuse(source, "needs the MACROCELL or the SINGLE_BS topology");
  }
  t.set_text("ue.distance", "hexagon", source);
  if (type == "CELL") t.set_text("ue.cell", "central", source);
  t.copy("ue.min_distance_m", "imt.minimum_separation_distance_bs_ue", 0);
  translate_azimuth_range(t, "");

  std::vector<std::string> habits;
  if (!t.in.is_ini()) habits.emplace_back("has a hexagon that is too large since 2024");
  if (type == "UNIFORM") habits.emplace_back("serves each user from another cell, drawn at random");
  if (habits.empty()) return;
  t.warn(source,
         fmt::format("users fill a hexagon that spans their cell. SHARC {}; its beams are "
                     "thus nearer the horizon, and its interference can be several dB higher",
                     fmt::join(habits, ", and ")));
}

void translate_user_places(Translation& t, const Outline& outline) {
  t.in.ignore("imt.ue.", {"distribution_type", "distribution_distance", "distribution_azimuth",
                          "indoor_percent", "azimuth_range", "k_m"});
  const std::string separation = "imt.minimum_separation_distance_bs_ue";
  t.in.ignore("", {separation});
  if (outline.topology == "INDOOR") return;

  t.copy("ue.indoor_pct", "imt.ue.indoor_percent", 5);
  const std::string type = t.in.choice("imt.ue.distribution_type",
                                       {"ANGLE_AND_DISTANCE", "UNIFORM", "UNIFORM_IN_CELL", "CELL"},
                                       "ANGLE_AND_DISTANCE");
  if (type.empty()) return;
  if (type != "ANGLE_AND_DISTANCE") return translate_users_in_hexagons(t, outline, type);
  const std::string distance = "imt.ue.distribution_distance";
  const std::string law =
      t.in.choice(distance, {"rayleigh", "uniform", "SQRT(UNIFORM)"}, "rayleigh");
  t.set_text("ue.distance", law == "SQRT(UNIFORM)" ? "uniform-area" : law, distance);
  const std::string azimuth = "imt.ue.distribution_azimuth";
  const std::string bearings = t.in.choice(azimuth, {"normal", "uniform"}, "normal");
  t.set_text("ue.azimuth", bearings, azimuth);
  translate_azimuth_range(t, bearings);
  if (t.copy("ue.min_distance_m", separation, 0) > 0.0 && t.in.is_ini()) {
    t.warn(separation, "is honoured, though SHARC 2020 ignores it with ANGLE_AND_DISTANCE");
  }
}

void translate_users(Translation& t, const Outline& outline) {
  t.copy("ue.height_m", "imt.ue.height", 1.5);
  translate_user_places(t, outline);
  t.copy("ue.ohmic_loss_db", "imt.ue.ohmic_loss", 3);
  t.copy("ue.body_loss_db", "imt.ue.body_loss", 4);
  t.copy("ue.noise_figure_db", "imt.ue.noise_figure", 10);

  const std::string key = "ue.power_control.";
  t.copy(key + "max_dbm", "imt.ue.p_cmax", 22);
  const bool is_controlled = t.in.flag("imt.ue.tx_power_control", true);
  t.set_flag(key + "enabled", is_controlled, "imt.ue.tx_power_control");
  t.in.ignore("imt.ue.", {"p_o_pusch", "alpha", "power_dynamic_range"});
  if (is_controlled) {
    t.copy(key + "target_dbm", "imt.ue.p_o_pusch", -95);
    t.copy(key + "alpha", "imt.ue.alpha", 1);
    t.copy(key + "range_db", "imt.ue.power_dynamic_range", 63);
  }
  translate_array(t, "ue");
}

}  // namespace

Outline translate_network(Translation& t) {
  const std::string link = t.in.choice("general.imt_link", {"downlink", "uplink"}, "downlink");
  t.set_text("network.link", link, "general.imt_link");
  Outline outline{.is_downlink = link == "downlink",
                  .is_network_victim = t.in.flag("imt.interfered_with", false),
                  .freq_mhz = t.copy("network.freq_mhz", "imt.frequency", 24'350),
                  .bandwidth_mhz = t.copy("network.bandwidth_mhz", "imt.bandwidth", 200)};
  t.copy("network.guard_ratio", "imt.guard_band_ratio", 0.1);
  t.copy("network.resource_block_mhz", "imt.rb_bandwidth", 0.18);
  t.copy("network.load", "imt.bs.load_probability", 0.2);
  t.copy("network.users_per_bs", "imt.ue.k", 3);
  t.copy("network.noise_temp_k", "imt.noise_temperature", 290);
  check_constants(t, "imt.");

  const std::string skip_sinr = "imt.imt_dl_intra_sinr_calculation_disabled";
  const bool has_kpis = !(t.in.has(skip_sinr) && t.in.flag(skip_sinr, false) &&
                          outline.is_downlink && !outline.is_network_victim);
  t.set_flag("network.kpis", has_kpis, skip_sinr);
  for (const char* either : {"imt.downlink.", "imt.uplink."}) {
    t.in.ignore(either, {"attenuation_factor", "sinr_min", "sinr_max"});
  }
  if (has_kpis) translate_throughput(t, outline.is_downlink);

  translate_topology(t, outline);
  translate_link_model(t, outline);
  translate_base_stations(t, outline);
  translate_users(t, outline);
  return outline;
}

}  // namespace guardband::api::sharc
