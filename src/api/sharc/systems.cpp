// Where each of SHARC's systems stands and points, and what it receives or sends.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "api/sharc/translation.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/core/units.hpp"

namespace guardband::api::sharc {
namespace {

constexpr double sharc_earth_radius_m = core::mean_earth_radius_km * 1000.0;

/// SHARC lets an elevation run on past the vertical: 270 degrees is straight down.
void set_pointing(Translation& t, const System& system, double azimuth_deg, double elevation_deg) {
  elevation_deg = core::wrap_deg(elevation_deg);
  if (abs(elevation_deg) > 90.0) {
    elevation_deg = core::wrap_deg(180.0 - elevation_deg);
    azimuth_deg += 180.0;
  }
  t.set_number(system.key + "azimuth_deg", core::wrap_deg(compass_deg(azimuth_deg)),
               system.source + "azimuth");
  t.set_number(system.key + "elevation_deg", elevation_deg, system.source + "elevation");
}

/// A satellite as SHARC sees it from the network: x points south, y east and z up.
std::array<double, 3> satellite_position_m(double altitude_m, double lat_deg, double east_deg,
                                           double network_lat_deg, double ground_m) {
  const SinCos<double> lat = sin_cos_turns(lat_deg / 360.0);
  const SinCos<double> east = sin_cos_turns(east_deg / 360.0);
  const SinCos<double> network = sin_cos_turns(network_lat_deg / 360.0);
  const double radius_m = sharc_earth_radius_m + altitude_m;
  return {radius_m * (lat.cos * east.cos * network.sin - lat.sin * network.cos),
          radius_m * lat.cos * east.sin,
          radius_m * (lat.cos * east.cos * network.cos + lat.sin * network.sin) -
              (sharc_earth_radius_m + ground_m)};
}

void set_position(Translation& t, const System& system, const std::array<double, 3>& position_m,
                  const std::string& source) {
  if (position_m[2] <= 0.0) t.in.refuse(source, "the satellite is below the network's horizon");
  t.set_number(system.key + "x_m", position_m[0], source);
  t.set_number(system.key + "y_m", position_m[1], source);
  t.set_number(system.key + "height_m", position_m[2], source);
}

void translate_passive_sensor(Translation& t, System& system, const Outline& /*outline*/) {
  const std::string& source = system.source;
  t.set_number(system.key + "altitude_km", t.in.number(source + "altitude", 828e3) / 1000.0,
               source + "altitude");
  if (!t.in.is_ini() && t.in.flag(source + "distribution_enable", false)) {
    static_cast<void>(t.in.choice(source + "distribution_type", {"UNIFORM"}, "UNIFORM"));
    const std::string range = source + "nadir_angle_distribution";
    const std::array ends_deg = t.in.angles_deg(range).value_or(std::array{18.5, 49.3});
    t.set_uniform(system.key + "nadir_deg", ends_deg[0], ends_deg[1], range);
  } else {
    t.copy(system.key + "nadir_deg", source + "nadir_angle", 46.6);
  }
  t.in.ignore(source, {"nadir_angle", "distribution_type", "nadir_angle_distribution", "lat_deg"});
  translate_flat_antenna(t, system, {"ITU-R RS.1813", 52, 2.2});
}

void translate_weather_satellite(Translation& t, System& system, const Outline& /*outline*/) {
  const std::string& source = system.source;
  const double altitude_m = t.in.number(source + "altitude", 35'786e3);
  t.set_number(system.key + "altitude_km", altitude_m / 1000.0, source + "altitude");
  const double sine = cos(core::to_radians(t.in.number(source + "elevation", 3))) /
                      (1.0 + altitude_m / sharc_earth_radius_m);
  t.set_number(system.key + "nadir_deg", core::to_degrees(asin(sine)), source + "elevation");
  translate_flat_antenna(t, system, {"ITU-R S.672", 52});
}

void translate_fss_space_station(Translation& t, System& system, const Outline& /*outline*/) {
  const auto number = [&](const char* name, double fallback) {
    return t.in.number(system.source + name, fallback);
  };
  set_position(
      t, system,
      satellite_position_m(number("altitude", 35'780e3), number("lat_deg", 0),
                           number("earth_station_long_diff_deg", 0),
                           number("earth_station_lat_deg", 0), number("earth_station_alt_m", 0)),
      system.source + "earth_station_lat_deg");
  set_pointing(t, system, number("azimuth", 0), number("elevation", 270));
  t.in.ignore(system.source, {"space_station_alt_m", "antenna_s1528"});
  translate_flat_antenna(t, system, {"ITU-R S.672", 46.6});
}

void translate_single_space_station(Translation& t, System& system, const Outline& /*outline*/) {
  const std::string source = system.source + "geometry.";
  static_cast<void>(t.in.choice(source + "location.type", {"FIXED"}));
  const std::array position_m = satellite_position_m(
      t.in.number(source + "altitude", 35'786e3), t.in.number(source + "location.fixed.lat_deg"),
      t.in.number(source + "location.fixed.long_deg") -
          t.in.number(source + "es_long_deg", -47.882778),
      t.in.number(source + "es_lat_deg", -15.793889), t.in.number(source + "es_altitude", 1200));
  // SHARC turns the network so that the satellite lies along y.
  const double aside_m = std::hypot(position_m[0], position_m[1]);
  set_position(t, system, {0.0, aside_m, position_m[2]}, source + "location.fixed.long_deg");
  const auto angle_deg = [&](const std::string& angle, double at_network_deg) {
    t.in.ignore(angle, {".fixed"});
    return t.in.choice(angle + ".type", {"FIXED", "POINTING_AT_IMT"}, "POINTING_AT_IMT") == "FIXED"
               ? t.in.number(angle + ".fixed")
               : at_network_deg;
  };
  set_pointing(t, system, angle_deg(source + "azimuth", -90.0),
               angle_deg(source + "elevation", -core::to_degrees(atan2(position_m[2], aside_m))));
  translate_nested_antenna(t, system.key + "antenna.", system.source + "antenna.");
}

/// The names of the parameters that place an earth station, which differ between the schemas.
struct LocationSource {
  std::string type;
  std::string x;
  std::string y;
  std::string ring_min;
  std::string ring_max;
  std::array<std::optional<double>, 4> defaults{};  ///< Of those four numbers.
};

void translate_location(Translation& t, const System& system, const LocationSource& source,
                        std::string_view usual_type) {
  const std::string type =
      t.in.choice(source.type, {"FIXED", "CELL", "NETWORK", "UNIFORM_DIST"}, usual_type);
  t.in.ignore("", {source.x, source.y, source.ring_min, source.ring_max});
  if (type == "FIXED") {
    t.copy(system.key + "x_m", source.x, source.defaults[0]);
    t.copy(system.key + "y_m", source.y, source.defaults[1]);
  } else if (type == "UNIFORM_DIST") {
    t.set_text(system.key + "placing", "ring", source.type);
    t.copy(system.key + "min_distance_m", source.ring_min, source.defaults[2]);
    t.copy(system.key + "max_distance_m", source.ring_max, source.defaults[3]);
  } else if (!type.empty()) {
    t.set_text(system.key + "placing", core::lower_case(type), source.type);
    const std::string nested =
        system.source + "geometry.location." + core::lower_case(type) + ".min_dist_to_bs";
    t.copy(system.key + "min_distance_m", system.name == "FSS_ES" ? source.ring_min : nested,
           source.defaults[2]);
  }
}

void translate_fss_earth_station(Translation& t, System& system, const Outline& /*outline*/) {
  const std::string& source = system.source;
  translate_location(t, system,
                     {source + "location",
                      source + "x",
                      source + "y",
                      source + "min_dist_to_bs",
                      source + "max_dist_to_bs",
                      {10'000, 0, 10, 10}},
                     "UNIFORM_DIST");
  t.copy(system.key + "height_m", source + "height", 6);
  const std::string azimuth = source + "azimuth";
  if (t.in.is_word(azimuth, "RANDOM")) {
    t.set_uniform(system.key + "azimuth_deg", 0, 360, azimuth);
  } else {
    t.set_number(system.key + "azimuth_deg", core::wrap_deg(compass_deg(t.in.number(azimuth, 0.2))),
                 azimuth);
  }
  t.set_uniform(system.key + "elevation_deg", t.in.number(source + "elevation_min", 48),
                t.in.number(source + "elevation_max", 80), source + "elevation_min");
  translate_flat_antenna(t, system, {"Modified ITU-R S.465", 0, 1.8});
}

void translate_single_earth_station(Translation& t, System& system, const Outline& /*outline*/) {
  const std::string source = system.source + "geometry.";
  const std::string location = source + "location.";
  const std::string ring = location + "uniform_dist.";
  const std::string from = t.in.has(ring + "max_dist_to_bs") ? "_dist_to_bs" : "_dist_to_center";
  translate_location(t, system,
                     {location + "type", location + "fixed.x", location + "fixed.y",
                      ring + "min" + from, ring + "max" + from},
                     "");
  t.in.ignore(location, {"cell.min_dist_to_bs", "network.min_dist_to_bs"});
  t.copy(system.key + "height_m", source + "height");

  const auto range_deg = [&](const std::string& angle) -> std::array<double, 2> {
    t.in.ignore(angle, {"fixed", "uniform_dist.min", "uniform_dist.max"});
    const std::string type = t.in.choice(angle + "type", {"FIXED", "UNIFORM_DIST"});
    if (type.empty()) return {};
    if (type == "FIXED") {
      return {t.in.number(angle + "fixed"), t.in.number(angle + "fixed")};
    }
    return {t.in.number(angle + "uniform_dist.min"), t.in.number(angle + "uniform_dist.max")};
  };
  const std::array azimuths_deg = range_deg(source + "azimuth.");
  const std::array elevations_deg = range_deg(source + "elevation.");
  t.set_uniform(system.key + "azimuth_deg", compass_deg(azimuths_deg[1]),
                compass_deg(azimuths_deg[0]), source + "azimuth.type");
  t.set_uniform(system.key + "elevation_deg", elevations_deg[0], elevations_deg[1],
                source + "elevation.type");
  t.in.ignore(system.source, {"central_latitude", "central_longitude", "central_altitude"});
  translate_nested_antenna(t, system.key + "antenna.", system.source + "antenna.");
}

void translate_fixed_station(Translation& t, System& system, const Outline& /*outline*/) {
  t.copy(system.key + "x_m", system.source + "x", 1000);
  t.copy(system.key + "y_m", system.source + "y", 0);
  t.copy(system.key + "height_m", system.source + "height", 15);
  set_pointing(t, system, t.in.number(system.source + "azimuth", 180),
               t.in.number(system.source + "elevation", -10));
  translate_flat_antenna(t, system, {"ITU-R F.699", 36.9, 0.3});
}

void translate_radio_telescope(Translation& t, System& system, const Outline& outline) {
  (t.in.has(system.source + "geometry.height") ? translate_single_earth_station
                                               : translate_fixed_station)(t, system, outline);
}

void translate_haps(Translation& t, System& system, const Outline& /*outline*/) {
  t.copy(system.key + "height_m", system.source + "altitude", 20'000);
  // SHARC aims it at random, up to 50 km away from 20 km up, whatever the file says.
  t.set_uniform(system.key + "azimuth_deg", 0, 360, "general.system");
  t.set_uniform(system.key + "elevation_deg", -90, -21.81, "general.system");
  t.in.ignore(system.source, {"lat_deg", "azimuth", "elevation", "eirp_density"});
  translate_flat_antenna(t, system, {"ITU-R F.1891", 28.1});
}

/// Of a point above the ground, as seen from all over a disc about the origin.
double mean_elevation_deg(double x_m, double y_m, double height_m, double radius_m) {
  constexpr int count = 2000;
  double sum_rad = 0.0;
  for (int i = 0; i < count; ++i) {
    // A sunflower's spiral covers a disc evenly.
    const SinCos<double> bearing = sin_cos_turns(i * std::numbers::phi);
    const double out_m = radius_m * sqrt((i + 0.5) / count);
    sum_rad += atan2(height_m, std::hypot(x_m - out_m * bearing.cos, y_m - out_m * bearing.sin));
  }
  return core::to_degrees(sum_rad / count);
}

void translate_radar(Translation& t, System& system, const Outline& outline) {
  const double x_m = t.copy(system.key + "x_m", system.source + "x", 660);
  const double y_m = t.copy(system.key + "y_m", system.source + "y", -370);
  const double height_m = t.copy(system.key + "height_m", system.source + "altitude", 150);
  system.mean_elevation_deg =
      mean_elevation_deg(x_m, y_m, height_m - outline.bs_height_m, outline.network_radius_m);
  t.set_uniform(system.key + "azimuth_deg", -30, 30, "general.system");
  t.set_uniform(system.key + "elevation_deg", -30, 5, "general.system");
  if (!t.in.is_word(system.source + "antenna_pattern", "OMNI")) {
    t.set_text(system.key + "antenna_angles", "differences", "general.system");
  }
  translate_flat_antenna(t, system, {"ITU-R M.1466", 30});
}

/// The numbers are the defaults of SHARC 2025, where it has any.
struct SystemType {
  std::string_view name;
  std::string_view section;
  std::string_view kind;
  void (*translate)(Translation&, System&, const Outline&);
  std::string_view path_model;
  std::optional<double> freq_mhz;
  std::optional<double> bandwidth_mhz;
  std::optional<double> noise_temp_k;
  std::optional<double> power_dbw_hz;
};

constexpr std::array<SystemType, 11> system_types{{
    {"EESS_PASSIVE", "eess_ss", "passive-sensor", translate_passive_sensor, "FSPL", 23'900, 200},
    {"EESS_SS", "eess_ss", "passive-sensor", translate_passive_sensor, "FSPL", 23'900, 200},
    {"METSAT_SS", "metsat_ss", "space-station", translate_weather_satellite, "FSPL", 8195, 20},
    {"FSS_SS", "fss_ss", "space-station", translate_fss_space_station, "P619", 43'000, 200, 950,
     -5},
    {"FSS_ES", "fss_es", "earth-station", translate_fss_earth_station, "P452", 43'000, 6, 950,
     -68.3},
    {"FS", "fs", "fixed-service", translate_fixed_station, "FSPL", 27'250, 112, 290, -68.3},
    {"HAPS", "haps", "haps", translate_haps, "P619", 27'250, 200},
    {"RNS", "rns", "radar", translate_radar, "P619", 32'000, 60, 1154, -70.79},
    {"RAS", "ras", "radio-astronomy", translate_radio_telescope, "FSPL"},
    {"SINGLE_EARTH_STATION", "single_earth_station", "earth-station",
     translate_single_earth_station, "FSPL"},
    {"SINGLE_SPACE_STATION", "single_space_station", "space-station",
     translate_single_space_station, ""},
}};

/// Absent if `general.system` has a fault.
const SystemType* system_type(Parameters& in) {
  const std::string source = "general.system";
  for (const char* mobile : {"MSS_SS", "MSS_D2D"}) {
    if (in.is_word(source, mobile)) {
      in.give_up(source,
                 fmt::format("{}: NTN and direct-to-cell systems are not supported", mobile));
    }
  }
  std::vector<std::string> names;
  names.reserve(system_types.size());
  for (const SystemType& type : system_types) names.emplace_back(type.name);
  const auto* found = std::ranges::find(system_types, in.choice(source, names), &SystemType::name);
  return found == system_types.end() ? nullptr : found;
}

void translate_noise(Translation& t, const System& system, const SystemType& type) {
  const std::string key = system.key + "noise_temp_k";
  const std::string source = system.source + "noise_temperature";
  const std::string antenna = system.source + "antenna_noise_temperature";
  if (t.in.has(antenna)) {
    t.set_number(key,
                 t.in.number(antenna) + t.in.number(system.source + "receiver_noise_temperature"),
                 antenna);
  } else if (!t.in.has(source) && (type.section == "eess_ss" || type.section == "metsat_ss")) {
    t.set_number(key, t.in.is_flat() ? 250 : 500, "general.system");  // Fixed in SHARC's code.
  } else if (!t.in.has(source) && type.name == "HAPS") {
    t.set_number(key, 290, "general.system");
    t.warn("general.system", "SHARC gives a HAPS no noise temperature; I/N here is for 290 K");
  } else {
    t.copy(key, source, type.noise_temp_k);
  }
}

void translate_power(Translation& t, const System& system, const SystemType& type) {
  const std::string key = system.key + "power_dbw_hz";
  if (type.name != "HAPS") {
    t.copy(key, system.source + "tx_power_density", type.power_dbw_hz);
    return;
  }
  const std::string eirp = system.source + "eirp_density";  // dBW/MHz
  t.set_number(
      key, t.in.number(eirp, 4.4) - t.in.number(system.source + "antenna_gain", 28.1) - 60.0, eirp);
}

}  // namespace

std::string system_section(Parameters& in) {
  const SystemType* type = system_type(in);
  return std::string(type != nullptr ? type->section : "");
}

System translate_system(Translation& t, const Outline& outline) {
  const SystemType* chosen = system_type(t.in);
  if (chosen == nullptr) return {};
  const SystemType& type = *chosen;
  System system{.name = std::string(type.name),
                .source = fmt::format("{}.", type.section),
                .key = outline.is_network_victim ? "interferer." : "victim."};
  t.set_text(system.key + "kind", type.kind, "general.system");
  system.freq_mhz = t.copy(system.key + "freq_mhz", system.source + "frequency", type.freq_mhz);
  system.bandwidth_mhz =
      t.copy(system.key + "bandwidth_mhz", system.source + "bandwidth", type.bandwidth_mhz);
  (outline.is_network_victim ? translate_power : translate_noise)(t, system, type);
  t.in.ignore(system.source, {"tx_power_density", "noise_temperature", "antenna_noise_temperature",
                              "receiver_noise_temperature"});
  check_constants(t, system.source);
  type.translate(t, system, outline);
  translate_path(t, system, outline, type.path_model);
  return system;
}

}  // namespace guardband::api::sharc
