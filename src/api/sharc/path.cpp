#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "api/sharc/translation.hpp"
#include "guardband/radio/propagation/p835.hpp"

namespace guardband::api::sharc {
namespace {

/// A parameter that is in a block of its own, such as `param_p452`, or else beside the others.
std::string in_block_or_beside(const Translation& t, const System& system, const std::string& block,
                               const std::string& name) {
  const std::string nested = system.source + block + "." + name;
  return t.in.has(nested) ? nested : system.source + name;
}

void translate_atmosphere(Translation& t, const System& system) {
  const bool has_geometry = system.name == "SINGLE_SPACE_STATION";
  const std::string height =
      has_geometry ? system.source + "geometry.es_altitude"
                   : in_block_or_beside(t, system, "param_p619", "earth_station_alt_m");
  const std::string latitude =
      has_geometry ? system.source + "geometry.es_lat_deg"
                   : in_block_or_beside(t, system, "param_p619", "earth_station_lat_deg");
  t.copy("path.ground_m", height, has_geometry ? 1200 : 0);
  const double lat_deg = t.in.number(latitude, has_geometry ? -15.793889 : 0);
  const radio::Season season = t.in.choice(in_block_or_beside(t, system, "param_p619", "season"),
                                           {"SUMMER", "WINTER"}, "SUMMER") == "SUMMER"
                                   ? radio::Season::summer
                                   : radio::Season::winter;
  if (std::isnan(lat_deg)) return;
  const auto density_g_m3 = [&](double at_deg) {
    return radio::regional_atmosphere(at_deg, season)(0.0).water_vapour_g_m3;
  };
  const double sharc_g_m3 = density_g_m3(lat_deg <= 22.0 ? 0.0 : lat_deg);
  t.set_number("path.water_vapour_g_m3", sharc_g_m3, latitude);
  if (sharc_g_m3 != density_g_m3(lat_deg)) {
    t.warn(latitude,
           fmt::format("SHARC's tropical water vapour, {} g/m3, is kept; P.835 has {} for "
                       "this latitude and season",
                       sharc_g_m3, density_g_m3(lat_deg)));
  }
}

/// SHARC takes P.2108-1 at any frequency, where a job by default has it from 10 GHz only.
void keep_first_slant_clutter(Translation& t, const std::string& source) {
  t.set_number("path.clutter_edition", 1, source);
}

/// SHARC 2025 has the clutter of P.2108-2, by classes of building height.
void translate_slant_clutter(Translation& t, const System& system) {
  const std::string height = system.source + "param_p619.mean_clutter_height";
  if (!t.in.is_current_yaml() && !t.in.has(height)) return keep_first_slant_clutter(t, height);
  const std::string rise = t.in.choice(height, {"low", "mid", "high"}, "high");
  t.set_number("path.clutter_edition", 2, height);
  t.set_number("path.clutter_height_m", rise == "low" ? 6 : rise == "mid" ? 15 : 25, height);
  t.copy("path.cluttered_pct", system.source + "param_p619.below_rooftop", 100);
}

void translate_p619(Translation& t, const System& system, const Outline& outline) {
  const std::string source = system.source + "channel_model";
  translate_atmosphere(t, system);
  t.set_number("path.top_km", radio::top_of_atmosphere_km, source);
  if (system.mean_elevation_deg) {
    t.set_toml("path.gas_elevation_deg", fmt::format("{:.2f}", *system.mean_elevation_deg), source);
    t.warn(source,
           "as in SHARC, every station has the gas loss of the whole atmosphere at the mean "
           "elevation, which is too much for an aircraft; convert the file and remove "
           "path.top_km and path.gas_elevation_deg for the true loss");
  }
  if (!outline.is_network_victim) translate_slant_clutter(t, system);
}

void translate_terrestrial_clutter(Translation& t, const System& system) {
  const std::string type = in_block_or_beside(t, system, "param_p452", "clutter_type");
  if (t.in.is_current_yaml() || t.in.has(type)) {
    const std::string ends = t.in.choice(type, {"one_end", "both_ends"}, "one_end");
    t.set_number("path.clutter_edition", 1, type);
    t.set_number("path.clutter_ends", ends.starts_with("one") ? 1 : 2, type);
    if (!ends.starts_with("one")) t.set_flag("path.same_clutter_draw", false, type);
    return;
  }
  t.set_number("path.clutter_edition", 0, type);
  t.set_number("path.clutter_ends", 2, type);
  t.set_flag("path.same_clutter_draw", true, type);
}

void translate_p452(Translation& t, const System& system, const Outline& outline) {
  const auto source = [&](const char* name) {
    return in_block_or_beside(t, system, "param_p452", name);
  };
  t.set_text("path.edition", "P.452-16", system.source + "channel_model");
  if (t.in.is_word(source("percentage_p"), "RANDOM")) {
    t.set_text("path.time_pct", "random", source("percentage_p"));
  } else {
    t.copy("path.time_pct", source("percentage_p"), 0.2);
  }
  t.copy("path.pressure_hpa", source("atmospheric_pressure"), 935);
  t.set_number("path.temp_c", t.in.number(source("air_temperature"), 300) - 273.15,
               source("air_temperature"));
  t.copy("path.n0", source("n0"), 352.58);
  t.copy("path.delta_n", source("delta_n"), 43.127);
  t.set_number(
      "path.lat_deg",
      (t.in.number(source("tx_lat"), -23.55028) + t.in.number(source("rx_lat"), -23.17889)) / 2.0,
      source("tx_lat"));
  t.set_text("path.polarisation",
             t.in.choice(source("polarization"), {"horizontal", "vertical"}, "horizontal"),
             source("polarization"));
  t.copy("path.tx_height_m", source("hte"), 20);
  t.copy("path.rx_height_m", source("hre"), 3);

  const bool has_clutter = t.in.flag(source("clutter_loss"), true);
  t.set_text("path.clutter", has_clutter ? "P.2108" : "none", source("clutter_loss"));
  if (has_clutter) translate_terrestrial_clutter(t, system);
  const bool is_user_end = outline.is_downlink == outline.is_network_victim;
  t.set_text("path.building", is_user_end ? "traditional" : "none",
             system.source + "channel_model");
}

void translate_rooftop(Translation& t, const System& system) {
  const auto source = [&](const char* name) {
    return in_block_or_beside(t, system, "param_hdfss", name);
  };
  const auto copy_flag = [&](const char* key, const char* name, bool fallback) {
    t.set_flag(key, t.in.flag(source(name), fallback), source(name));
  };
  const bool is_on_roof =
      t.in.choice(source("es_position"), {"ROOFTOP", "BUILDINGSIDE"}, "ROOFTOP") == "ROOFTOP";
  t.set_text("path.mount", is_on_roof ? "roof" : "wall", source("es_position"));
  copy_flag("path.shadowing", "shadow_enabled", true);
  copy_flag("path.own_building", "same_building_enabled", false);
  if (is_on_roof) copy_flag("path.roof_edge", "diffraction_enabled", false);

  const bool has_walls = t.in.flag(source("building_loss_enabled"), true);
  t.set_text("path.building", has_walls ? "traditional" : "none", source("building_loss_enabled"));
  if (!has_walls) return;
  const std::string type =
      t.in.choice(source("bs_building_entry_loss_type"),
                  {"P2109_RANDOM", "P2109_FIXED", "FIXED_VALUE"}, "P2109_FIXED");
  if (type == "FIXED_VALUE")
    t.copy("path.bs_entry_loss_db", source("bs_building_entry_loss_value"), 35);
  if (type != "P2109_FIXED") return;
  const std::string probability = source("bs_building_entry_loss_prob");
  t.set_number("path.bs_entry_pct", 100.0 * t.in.number(probability, 0.75), probability);
}

void translate_simple_satellite(Translation& t, const System& system) {
  const std::string source = system.source + "param_satellite_simple.";
  if (t.in.has(source + "atmospheric_loss"))
    t.copy("path.atmosphere_db", source + "atmospheric_loss");
  const std::string clutter = source + "enable_clutter_loss";
  if (t.in.has(clutter) && !t.in.flag(clutter, true))
    return t.set_text("path.clutter", "none", clutter);
  keep_first_slant_clutter(t, system.source + "channel_model");
}

/// UMa, UMi, ABG, CI or TVRO. Only SHARC 2020 gives indoor users a loss here, with ABG and TVRO.
void translate_town_path(Translation& t, const System& system, const std::string& model) {
  const std::string source = system.source + "channel_model";
  translate_street_law(t, "path.", model, system.source);
  const bool is_tvro = model.starts_with("TVRO");
  if (is_tvro || model == "ABG") {
    t.set_number("path.indoor_loss_db", t.in.is_ini() ? 20 : 0, source);
  } else {
    t.set_text("path.building", "none", source);
  }
  if (!is_tvro) return;
  const auto height =
      std::ranges::find(t.job.settings, system.key + "height_m", &job::Setting::key);
  if (height != t.job.settings.end()) t.set_toml("path.dish_height_m", height->text, source);
}

void ignore_idle_path_keys(Translation& t, const System& system) {
  t.in.ignore(system.source, {"line_of_sight_prob", "param_satellite_simple.atmospheric_loss",
                              "param_satellite_simple.enable_clutter_loss"});
  for (const std::string& source : {system.source, system.source + "param_p619."}) {
    t.in.ignore(source, {"earth_station_alt_m", "earth_station_lat_deg",
                         "earth_station_long_diff_deg", "space_station_alt_m", "season",
                         "mean_clutter_height", "below_rooftop", "shadowing", "noise_temperature"});
  }
  // The coast matters only to a path that crosses the sea, and SHARC's is all inland.
  for (const std::string& source : {system.source, system.source + "param_p452."}) {
    t.in.ignore(source, {"atmospheric_pressure", "air_temperature", "n0", "delta_n", "percentage_p",
                         "dct", "dcr", "hte", "hre", "tx_lat", "rx_lat", "polarization",
                         "clutter_loss", "clutter_type"});
  }
  for (const std::string& source : {system.source, system.source + "param_hdfss."}) {
    t.in.ignore(source,
                {"es_position", "shadow_enabled", "building_loss_enabled", "same_building_enabled",
                 "diffraction_enabled", "bs_building_entry_loss_type",
                 "bs_building_entry_loss_prob", "bs_building_entry_loss_value"});
  }
}

}  // namespace

void translate_street_law(Translation& t, const std::string& key, const std::string& model,
                          const std::string& source) {
  // SHARC's TVRO always has shadowing, but for the network's own links in 2020.
  if (!model.starts_with("TVRO") || (t.in.is_ini() && source == "imt."))
    t.set_flag(key + "shadowing", t.in.flag("imt.shadowing", true), "imt.shadowing");
  if (model == "UMi" || model == "UMa") t.set_text(key + "form", "SHARC", source + "channel_model");
  if (model == "UMi") t.copy(key + "los_distance_m", "imt.los_adjustment_factor", 18);
  if (model != "CI") return;
  const std::string chance = source + "line_of_sight_prob";
  if (t.in.has(chance)) return t.set_number(key + "clear_pct", 100.0 * t.in.number(chance), chance);
  t.warn(source + "channel_model",
         "without line_of_sight_prob, CI takes UMa's chance of a line of sight");
}

void translate_path(Translation& t, const System& system, const Outline& outline,
                    std::string_view usual_model) {
  const std::string source = system.source + "channel_model";
  const std::string model =
      t.in.choice(source,
                  {"FSPL", "P619", "SatelliteSimple", "TerrestrialSimple", "P452", "HDFSS", "UMa",
                   "UMi", "ABG", "CI", "TVRO-urban", "TVRO-suburban"},
                  usual_model);
  const auto name_model = [&](std::string_view name) { t.set_text("path.model", name, source); };
  if (model == "P619") {
    name_model("P.619");
    translate_p619(t, system, outline);
  } else if (model == "TerrestrialSimple") {
    name_model("simple-terrestrial");
    translate_terrestrial_clutter(t, system);
  } else if (model == "P452") {
    name_model("P.452");
    translate_p452(t, system, outline);
  } else if (model == "HDFSS") {
    name_model("rooftop");
    translate_rooftop(t, system);
  } else if (model == "SatelliteSimple") {
    name_model("simple-satellite");
    translate_simple_satellite(t, system);
  } else if (model == "FSPL") {
    name_model("free-space");
  } else if (!model.empty()) {
    name_model(model);
    translate_town_path(t, system, model);
  }
  t.set_text("path.unwanted_freq", "carrier", source);

  const std::string polarisation = system.source + "polarization_loss";
  t.set_number("path.polarisation_loss_db",
               t.in.has(polarisation) ? t.in.number(polarisation)
               : system.name == "RAS" ? 0
                                      : 3,
               polarisation);
  t.in.ignore("", {polarisation});
  ignore_idle_path_keys(t, system);
}

}  // namespace guardband::api::sharc
