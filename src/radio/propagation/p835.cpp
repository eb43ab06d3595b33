#include "guardband/radio/propagation/p835.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "guardband/core/maths.hpp"

namespace guardband::radio {
namespace {

/// A layer of geopotential height in which temperature changes at a constant rate.
struct LapseLayer {
  double base_km;
  double temp_k;
  double lapse_k_km;
  double pressure_hpa;
};

// Eqs. (2a) to (3g).
constexpr std::array<LapseLayer, 7> lapse_layers{{{0.0, 288.15, -6.5, 1013.25},
                                                  {11.0, 216.65, 0.0, 226.3226},
                                                  {20.0, 216.65, 1.0, 54.7498},
                                                  {32.0, 228.65, 2.8, 8.680422},
                                                  {47.0, 270.65, 0.0, 1.109106},
                                                  {51.0, 270.65, -2.8, 0.6694167},
                                                  {71.0, 214.65, -2.0, 0.03956649}}};

Air mean_global_dry_air(double height_km) {
  if (height_km > 86.0) {  // eqs. (4) and (5)
    const double above_km = std::max(height_km - 91.0, 0.0);
    return {exp(polynomial(height_km, 95.571899, -4.011801, 6.424731e-2, -4.78966e-4, 1.340543e-6)),
            263.1905 - 76.3232 * sqrt(1.0 - square(above_km / 19.9429)), 0.0};
  }
  constexpr double hydrostatic_k_km = 34.1632;
  const double geopotential_km = 6356.766 * height_km / (6356.766 + height_km);  // eq. (1a)
  LapseLayer layer = lapse_layers.front();
  for (const LapseLayer& higher : lapse_layers) {
    if (geopotential_km > higher.base_km) layer = higher;
  }
  const double rise_km = geopotential_km - layer.base_km;
  const double temp_k = layer.temp_k + layer.lapse_k_km * rise_km;
  const double thinning = layer.lapse_k_km == 0.0 ? exp(-hydrostatic_k_km * rise_km / temp_k)
                                                  : std::pow(layer.temp_k / temp_k,
                                                             hydrostatic_k_km / layer.lapse_k_km);
  return {layer.pressure_hpa * thinning, temp_k, 0.0};
}

/// The regional profiles share one form: a parabola to 10 km, then two exponentials.
double regional_pressure_hpa(double h_km, const std::array<double, 3>& parabola,
                             double decay_to_72_per_km, double decay_above_per_km) {
  return polynomial(std::min(h_km, 10.0), parabola[0], parabola[1], parabola[2]) *
         exp(-decay_to_72_per_km * (std::clamp(h_km, 10.0, 72.0) - 10.0) -
             decay_above_per_km * std::max(h_km - 72.0, 0.0));
}

Air low_latitude_air(double h_km) {
  const double temp_k = h_km < 17.0   ? polynomial(h_km, 300.4222, -6.3533, 0.005886)
                        : h_km < 47.0 ? 194.0 + (h_km - 17.0) * 2.533
                        : h_km < 80.0 ? 270.0 - std::max(h_km - 52.0, 0.0) * 3.0714
                                      : 184.0;
  const double drying = polynomial(h_km, 0.0, -0.2313, -0.1122, 0.01351, -0.0005923);
  return {regional_pressure_hpa(h_km, {1012.0306, -109.0338, 3.6316}, 0.147, 0.165), temp_k,
          h_km <= 15.0 ? 19.6542 * exp(drying) : 0.0};
}

Air mid_latitude_summer_air(double h_km) {
  const double temp_k = h_km < 13.0   ? polynomial(h_km, 294.9838, -5.2159, -0.07109)
                        : h_km < 47.0 ? 215.15 * exp(std::max(h_km - 17.0, 0.0) * 0.008128)
                        : h_km < 80.0 ? 295.0 - 20.0 * exp(std::max(h_km - 53.0, 0.0) * 0.06)
                                      : 175.0;
  const double drying = polynomial(h_km, 0.0, -0.4174, -0.0229, 0.001007);
  return {regional_pressure_hpa(h_km, {1012.8186, -111.5569, 3.8646}, 0.147, 0.165), temp_k,
          h_km <= 15.0 ? 14.3542 * exp(drying) : 0.0};
}

Air mid_latitude_winter_air(double h_km) {
  const double temp_k = h_km < 10.0   ? polynomial(h_km, 272.7241, -3.6217, -0.1759)
                        : h_km < 47.0 ? 218.0 + std::max(h_km - 33.0, 0.0) * 3.3571
                        : h_km < 80.0 ? 265.0 - std::max(h_km - 53.0, 0.0) * 2.037
                                      : 210.0;
  const double drying = polynomial(h_km, 0.0, -0.2697, -0.03604, 0.0004489);
  return {regional_pressure_hpa(h_km, {1018.8627, -124.2954, 4.8307}, 0.147, 0.155), temp_k,
          h_km <= 10.0 ? 3.4742 * exp(drying) : 0.0};
}

Air high_latitude_summer_air(double h_km) {
  const double temp_k = h_km < 10.0   ? polynomial(h_km, 286.8374, -4.7805, -0.1402)
                        : h_km < 48.0 ? 225.0 * exp(std::max(h_km - 23.0, 0.0) * 0.008317)
                        : h_km < 79.0 ? 277.0 - std::max(h_km - 53.0, 0.0) * 4.0769
                                      : 171.0;
  const double drying = polynomial(h_km, 0.0, -0.3614, -0.005402, -0.001955);
  return {regional_pressure_hpa(h_km, {1008.0278, -113.2494, 3.9408}, 0.140, 0.165), temp_k,
          h_km <= 15.0 ? 8.988 * exp(drying) : 0.0};
}

Air high_latitude_winter_air(double h_km) {
  const double temp_k = h_km < 8.5    ? polynomial(h_km, 257.4345, 2.3474, -1.5479, 0.08473)
                        : h_km < 50.0 ? 217.5 + std::max(h_km - 30.0, 0.0) * 2.125
                                      : 260.0 - std::max(h_km - 54.0, 0.0) * 1.667;
  const double drying = polynomial(h_km, 0.0, 0.07481, -0.0981, 0.00281);
  return {regional_pressure_hpa(h_km, {1010.8828, -122.2411, 4.554}, 0.147, 0.150), temp_k,
          h_km <= 10.0 ? 1.2319 * exp(drying) : 0.0};
}

}  // namespace

double wet_refractivity(const Air& air) {
  return vapour_pressure_hpa(air.water_vapour_g_m3, air.temp_k) / air.temp_k *
         (72.0 + 3.75e5 / air.temp_k);
}

double refractivity(const Air& air) {
  const double dry_hpa = air.pressure_hpa - vapour_pressure_hpa(air.water_vapour_g_m3, air.temp_k);
  return 77.6 * dry_hpa / air.temp_k + wet_refractivity(air);
}

Atmosphere mean_global_atmosphere(double water_vapour_g_m3, double ground_km) {
  return [=](double height_km) {
    constexpr double scale_height_km = 2.0;
    constexpr double least_mixing_ratio = 2e-6;
    Air air = mean_global_dry_air(height_km);
    air.water_vapour_g_m3 =  // §1.2
        std::max(water_vapour_g_m3 * exp((ground_km - height_km) / scale_height_km),
                 least_mixing_ratio * air.pressure_hpa / vapour_pressure_hpa(1.0, air.temp_k));
    return air;
  };
}

Atmosphere regional_atmosphere(double lat_deg, Season season) {
  const bool is_summer = season == Season::summer;
  if (abs(lat_deg) < 22.0) return low_latitude_air;
  if (abs(lat_deg) <= 45.0) return is_summer ? mid_latitude_summer_air : mid_latitude_winter_air;
  return is_summer ? high_latitude_summer_air : high_latitude_winter_air;
}

job::Keys atmosphere_keys() {
  return {
      job::number("ground_m", {-500, 9000}, "Height of the ground above sea level.")
          .with_default("0"),
      job::number("water_vapour_g_m3", {0, 40},
                  "At the ground, in P.835's mean global atmosphere. By default 7.5 at sea level."),
      job::number("lat_deg", {-90, 90}, "Chooses a regional atmosphere of P.835 instead."),
      job::choice("season", {"summer", "winter"}, "The local season at lat_deg.")
          .with_default("summer"),
  };
}

Atmosphere read_atmosphere(const job::Section& section) {
  // A job that holds a density can still be moved to a latitude with --set.
  if (section.has("lat_deg")) {
    return regional_atmosphere(section.number("lat_deg"), section.text("season") == "summer"
                                                              ? Season::summer
                                                              : Season::winter);
  }
  const double ground_km = section.number("ground_m") / 1000.0;
  return mean_global_atmosphere(section.number_or("water_vapour_g_m3", 7.5 * exp(-ground_km / 2.0)),
                                ground_km);
}

}  // namespace guardband::radio
