// Passive sensors of 23.6 to 24 GHz: Rec. ITU-R RS.1861-0, as tabulated by Murakami, "Convivência
// entre sistema móvel de 5ª geração com o serviço de exploração da terra por satélite passivo".
// docs/guide/thesis.md says what is assumed where the table is silent.

#include "scene/presets/sensors.hpp"

#include <algorithm>
#include <array>

#include "guardband/core/units.hpp"

namespace guardband::scene {
namespace {

struct Sensor {
  std::string_view name;
  double altitude_km;
  double nadir_deg;
  std::array<double, 2> footprint_axes_km;
  job::Preset antenna;
};

const std::vector<Sensor>& sensors() {
  static const job::Preset f4{{"pattern", "RS.1861-9c"}, {"gain_dbi", 34.4}};
  static const job::Preset f5{{"pattern", "RS.1813"}, {"diameter_m", 0.203}, {"gain_dbi", 30.4}};
  static const job::Preset f7{
      {"pattern", "RS.1813"}, {"diameter_m", 0.9}, {"gain_dbi", 45.0}, {"floor_dbi", -12.0}};
  static const std::vector<Sensor> all{
      {"RS.1861-F1",
       817,
       44.5,
       {63, 38},
       {{"pattern", "RS.1813"}, {"diameter_m", 0.6}, {"gain_dbi", 40.0}}},
      {"RS.1861-F2", 705, 47.5, {32, 18}, {{"pattern", "RS.1861-9b"}, {"gain_dbi", 46.7}}},
      {"RS.1861-F3",
       828,
       46.6,
       {18, 12},
       {{"pattern", "RS.1813"}, {"diameter_m", 2.2}, {"efficiency", 0.6}}},
      {"RS.1861-F4", 833, 0, {48.5, 48.5}, f4},
      {"RS.1861-F4-edge", 833, 48.33, {149.1, 79.4}, f4},
      {"RS.1861-F5", 824, 0, {74.8, 74.8}, f5},
      {"RS.1861-F5-edge", 824, 52.725, {323.1, 141.8}, f5},
      {"RS.1861-F6",
       835,
       55.4,
       {86, 36},
       {{"pattern", "RS.1813"}, {"diameter_m", 0.6}, {"gain_dbi", 43.0}}},
      {"RS.1861-F7", 850, 0, {16, 16}, f7},
      {"RS.1861-F7-edge", 850, 50.0, {57.3, 28.4}, f7},
      {"RS.1861-F8",
       699.6,
       47.5,
       {26, 15},
       {{"pattern", "RS.1813"}, {"diameter_m", 2.0}, {"gain_dbi", 48.5}}}};
  return all;
}

}  // namespace

std::vector<std::string> sensor_preset_names() { return job::names_of(sensors()); }

job::Preset sensor_preset(std::string_view name) {
  const Sensor& sensor = *std::ranges::find(sensors(), name, &Sensor::name);
  const double footprint_km2 =
      core::pi / 4.0 * sensor.footprint_axes_km[0] * sensor.footprint_axes_km[1];
  job::Preset preset{{"kind", "passive-sensor"},
                     {"freq_mhz", 23'900.0},
                     {"bandwidth_mhz", 200.0},
                     {"altitude_km", sensor.altitude_km},
                     {"nadir_deg", sensor.nadir_deg},
                     {"footprint_km2", std::round(footprint_km2 * 100.0) / 100.0}};
  for (const auto& [key, value] : sensor.antenna) preset.emplace_back("antenna." + key, value);
  return preset;
}

}  // namespace guardband::scene
