// Passive sensors of 23.6 to 24 GHz: Rec. ITU-R RS.1861-0, as tabulated by Murakami, "Convivência
// entre sistema móvel de 5ª geração com o serviço de exploração da terra por satélite passivo".
// docs/guide/thesis.md says what is assumed where the table is silent.

#include "scene/presets/sensors.hpp"

#include <fmt/core.h>

#include <array>

#include "guardband/core/units.hpp"

namespace guardband::scene {
namespace {

struct Sensor {
  std::string_view name;
  double altitude_km;
  double nadir_deg;
  std::array<double, 2> footprint_axes_km;
  std::string_view antenna;  ///< Its keys, as TOML.
};

const std::vector<Sensor>& sensors() {
  constexpr std::string_view f4 = "pattern = 'RS.1861-9c', gain_dbi = 34.4";
  constexpr std::string_view f5 = "pattern = 'RS.1813', diameter_m = 0.203, gain_dbi = 30.4";
  constexpr std::string_view f7 =
      "pattern = 'RS.1813', diameter_m = 0.9, gain_dbi = 45.0, floor_dbi = -12.0";
  static const std::vector<Sensor> all{
      {"RS.1861-F1", 817, 44.5, {63, 38}, "pattern = 'RS.1813', diameter_m = 0.6, gain_dbi = 40.0"},
      {"RS.1861-F2", 705, 47.5, {32, 18}, "pattern = 'RS.1861-9b', gain_dbi = 46.7"},
      {"RS.1861-F3",
       828,
       46.6,
       {18, 12},
       "pattern = 'RS.1813', diameter_m = 2.2, efficiency = 0.6"},
      {"RS.1861-F4", 833, 0, {48.5, 48.5}, f4},
      {"RS.1861-F4-edge", 833, 48.33, {149.1, 79.4}, f4},
      {"RS.1861-F5", 824, 0, {74.8, 74.8}, f5},
      {"RS.1861-F5-edge", 824, 52.725, {323.1, 141.8}, f5},
      {"RS.1861-F6", 835, 55.4, {86, 36}, "pattern = 'RS.1813', diameter_m = 0.6, gain_dbi = 43.0"},
      {"RS.1861-F7", 850, 0, {16, 16}, f7},
      {"RS.1861-F7-edge", 850, 50.0, {57.3, 28.4}, f7},
      {"RS.1861-F8",
       699.6,
       47.5,
       {26, 15},
       "pattern = 'RS.1813', diameter_m = 2.0, gain_dbi = 48.5"}};
  return all;
}

}  // namespace

std::vector<job::NamedPreset> sensor_presets() {
  std::vector<job::NamedPreset> presets;
  for (const Sensor& sensor : sensors()) {
    const double footprint_km2 =
        core::pi / 4.0 * sensor.footprint_axes_km[0] * sensor.footprint_axes_km[1];
    presets.push_back(
        {std::string(sensor.name), "ITU-R RS.1861-0, as tabulated by Murakami",
         fmt::format("kind = 'passive-sensor'\nfreq_mhz = 23900\nbandwidth_mhz = 200\naltitude_km "
                     "= {}\nnadir_deg = {}\nfootprint_km2 = {:.2f}\nantenna = {{ {} }}",
                     sensor.altitude_km, sensor.nadir_deg, footprint_km2, sensor.antenna)});
  }
  return presets;
}

}  // namespace guardband::scene
