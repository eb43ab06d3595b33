// Passive sensors of 23.6 to 24 GHz: Rec. ITU-R RS.1861-0, as tabulated by Murakami, "Convivência
// entre sistema móvel de 5ª geração com o serviço de exploração da terra por satélite passivo".
// docs/guide/thesis.md says what is assumed where the table is silent.

#include "studies/monte_carlo/sensor_presets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "guardband/core/units.hpp"

namespace guardband::studies::monte_carlo {
namespace {

struct Sensor {
  std::string_view name;
  double altitude_km;
  double nadir_deg;
  std::array<double, 2> footprint_axes_km;
  std::string_view antenna;
};

constexpr std::string_view f4_antenna = "pattern = 'RS.1861-9c', gain_dbi = 34.4";
constexpr std::string_view f5_antenna = "pattern = 'RS.1813', diameter_m = 0.203, gain_dbi = 30.4";
constexpr std::string_view f7_antenna =
    "pattern = 'RS.1813', diameter_m = 0.9, gain_dbi = 45, floor_dbi = -12";

constexpr std::array sensors{
    Sensor{
        "RS.1861-F1", 817, 44.5, {63, 38}, "pattern = 'RS.1813', diameter_m = 0.6, gain_dbi = 40"},
    Sensor{"RS.1861-F2", 705, 47.5, {32, 18}, "pattern = 'RS.1861-9b', gain_dbi = 46.7"},
    Sensor{"RS.1861-F3",
           828,
           46.6,
           {18, 12},
           "pattern = 'RS.1813', diameter_m = 2.2, efficiency = 0.6"},
    Sensor{"RS.1861-F4", 833, 0, {48.5, 48.5}, f4_antenna},
    Sensor{"RS.1861-F4-edge", 833, 48.33, {149.1, 79.4}, f4_antenna},
    Sensor{"RS.1861-F5", 824, 0, {74.8, 74.8}, f5_antenna},
    Sensor{"RS.1861-F5-edge", 824, 52.725, {323.1, 141.8}, f5_antenna},
    Sensor{
        "RS.1861-F6", 835, 55.4, {86, 36}, "pattern = 'RS.1813', diameter_m = 0.6, gain_dbi = 43"},
    Sensor{"RS.1861-F7", 850, 0, {16, 16}, f7_antenna},
    Sensor{"RS.1861-F7-edge", 850, 50.0, {57.3, 28.4}, f7_antenna},
    Sensor{"RS.1861-F8",
           699.6,
           47.5,
           {26, 15},
           "pattern = 'RS.1813', diameter_m = 2, gain_dbi = 48.5"},
};

}  // namespace

std::vector<std::string> sensor_preset_names() {
  std::vector<std::string> names;
  names.reserve(sensors.size());
  for (const Sensor& sensor : sensors) names.emplace_back(sensor.name);
  return names;
}

std::string sensor_preset_toml(std::string_view name) {
  const Sensor& sensor = *std::ranges::find(sensors, name, &Sensor::name);
  return fmt::format(
      "kind = 'passive-sensor'\nfreq_mhz = 23900\nbandwidth_mhz = 200\n"
      "altitude_km = {}\nnadir_deg = {}\nfootprint_km2 = {:.2f}\nantenna = {{ {} }}",
      sensor.altitude_km, sensor.nadir_deg,
      core::pi / 4.0 * sensor.footprint_axes_km[0] * sensor.footprint_axes_km[1], sensor.antenna);
}

}  // namespace guardband::studies::monte_carlo
