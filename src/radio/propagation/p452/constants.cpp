#include "guardband/radio/propagation/p452/constants.hpp"

#include <cmath>
#include <cstddef>

#include "guardband/core/maths.hpp"
#include "guardband/radio/propagation/p676.hpp"
#include "guardband/radio/propagation/p835.hpp"

namespace guardband::radio::p452 {
namespace {

/// As the ITU's validation examples do, it takes the pressure as that of dry air.
double humid_air_db_km(const Conditions& conditions, double water_vapour_g_m3) {
  return specific_attenuation(conditions.freq_ghz, conditions.pressure_hpa,
                              conditions.temp_c + 273.15, water_vapour_g_m3)
      .total_db_km();
}

/// The divided differences of a function at five nodes that are `step` apart from 0 on.
template <class Function>
std::array<double, 5> newton_form(double step, const Function& function) {
  std::array<double, 5> found{};
  for (std::size_t node = 0; node < found.size(); ++node)
    found[node] = function(step * static_cast<double>(node));
  for (std::size_t order = 1; order < found.size(); ++order) {
    for (std::size_t node = found.size() - 1; node >= order; --node)
      found[node] = (found[node] - found[node - 1]) / (step * static_cast<double>(order));
  }
  return found;
}

std::array<double, 5> thinning(const Conditions& at_sea_level, double water_vapour_g_m3) {
  const Atmosphere air = mean_global_atmosphere(water_vapour_g_m3, 0.0);
  return newton_form(Constants::height_step_m, [&](double height_m) {
    Conditions above = at_sea_level;
    above.pressure_hpa *= air(height_m / 1000.0).pressure_hpa / air(0.0).pressure_hpa;
    return std::log(humid_air_db_km(above, water_vapour_g_m3) /
                    humid_air_db_km(at_sea_level, water_vapour_g_m3));
  });
}

std::array<double, 2> admittances(double permittivity, double conductivity_s_m, double freq_ghz) {
  const double loss_term = 18.0 * conductivity_s_m / freq_ghz;
  const double horizontal =
      0.036 / std::cbrt(freq_ghz) / std::sqrt(std::hypot(permittivity - 1.0, loss_term));  // (30a)
  return {horizontal, horizontal * std::hypot(permittivity, loss_term)};                   // (30b)
}

/// A_lf, eq. (47a).
double low_frequency_duct_db(double freq_ghz) {
  return freq_ghz < 0.5 ? polynomial(freq_ghz, 45.375, -137.0, 92.5) : 0.0;
}

}  // namespace

Constants::Constants(const Conditions& given)
    : conditions(given),
      wavelength_m((given.edition == Edition::p452_16 ? 0.3 : 0.2998) / given.freq_ghz),
      freq_cube_root(std::cbrt(given.freq_ghz)),
      free_space_1_km_db((given.edition == Edition::p452_16 ? 92.5 : 92.4) +
                         20.0 * std::log10(given.freq_ghz)),
      scatter_1_km_db(190.0 + 25.0 * std::log10(given.freq_ghz) -
                      2.5 * square(std::log10(given.freq_ghz / 2.0))),
      duct_1_km_db(102.45 + 20.0 * std::log10(given.freq_ghz) +
                   low_frequency_duct_db(given.freq_ghz)),
      scatter_gas_db_km(humid_air_db_km(given, 3.0)),
      land_admittance(admittances(22.0, 0.003, given.freq_ghz)),
      sea_admittance(admittances(80.0, 5.0, given.freq_ghz)) {
  gas_db_km = newton_form(
      0.25, [&](double sea_fraction) { return humid_air_db_km(given, 7.5 + 2.5 * sea_fraction); });
  if (!given.pressure_follows_ground) return;
  gas_thinning = thinning(given, 7.5);
  scatter_gas_thinning = thinning(given, 3.0);
}

}  // namespace guardband::radio::p452
