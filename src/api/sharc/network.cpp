#include "api/sharc/translation.hpp"

namespace guardband::api::sharc {
namespace {

void translate_link_model(Translation& t, const Outline& outline) {
  const std::string source = "imt.channel_model";
  std::string model = t.in.choice(source, {"UMi", "UMa", "ABG", "FSPL", "INDOOR"}, "UMi");
  if (model == "INDOOR") {
    if (outline.topology != "INDOOR") t.in.refuse(source, "INDOOR needs the INDOOR topology");
    model =
        t.in.choice("imt.topology.indoor.basic_path_loss", {"INH_OFFICE", "FSPL"}, "INH_OFFICE");
  } else if (outline.topology == "INDOOR") {
    t.warn(source,
           "buildings are kept apart, and users outside them have building entry loss, as "
           "with SHARC's INDOOR model");
  }
  t.in.ignore("imt.", {"shadowing", "los_adjustment_factor", "param_p619", "season"});
  const std::string key = "network.path_loss.";
  t.set_text(key + "model",
             model == "FSPL"         ? "free-space"
             : model == "INH_OFFICE" ? "indoor-office"
                                     : model,
             source);
  if (model == "FSPL") return;
  t.set_flag(key + "shadowing", t.in.flag("imt.shadowing", true), "imt.shadowing");
  if (model == "UMi" || model == "UMa") t.set_text(key + "form", "SHARC", source);
  if (model == "UMi") t.copy(key + "los_distance_m", "imt.los_adjustment_factor", 18);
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

void translate_user_places(Translation& t, const Outline& outline) {
  t.in.ignore("imt.ue.", {"distribution_type", "distribution_distance", "distribution_azimuth",
                          "indoor_percent", "azimuth_range", "k_m"});
  const std::string separation = "imt.minimum_separation_distance_bs_ue";
  t.in.ignore("", {separation});
  if (outline.topology == "INDOOR") return;

  t.copy("ue.indoor_pct", "imt.ue.indoor_percent", 5);
  if (t.in.has("imt.ue.azimuth_range")) {
    const std::vector<double> ends_deg = t.in.numbers("imt.ue.azimuth_range");
    if (ends_deg.size() != 2 || ends_deg[0] != -ends_deg[1]) {
      t.in.refuse("imt.ue.azimuth_range", "must be the same either way, such as [-60, 60]");
    }
    t.set_number("ue.half_angle_deg", ends_deg[1], "imt.ue.azimuth_range");
  }
  const std::string type = "imt.ue.distribution_type";
  if (t.in.choice(type, {"ANGLE_AND_DISTANCE", "UNIFORM", "UNIFORM_IN_CELL"},
                  "ANGLE_AND_DISTANCE") != "ANGLE_AND_DISTANCE") {
    if (outline.topology != "MACROCELL") t.in.refuse(type, "needs the MACROCELL topology");
    t.set_text("ue.distance", "hexagon", type);
    t.copy("ue.min_distance_m", separation, 0);
    return;
  }
  const std::string distance = "imt.ue.distribution_distance";
  const std::string law =
      t.in.choice(distance, {"rayleigh", "uniform", "SQRT(UNIFORM)"}, "rayleigh");
  t.set_text("ue.distance", law == "SQRT(UNIFORM)" ? "uniform-area" : law, distance);
  const std::string azimuth = "imt.ue.distribution_azimuth";
  t.set_text("ue.azimuth", t.in.choice(azimuth, {"normal", "uniform"}, "normal"), azimuth);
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
