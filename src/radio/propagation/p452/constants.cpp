#include "guardband/radio/propagation/p452/constants.hpp"

#include <cmath>
#include <cstddef>

#include "guardband/core/maths.hpp"
#include "guardband/radio/propagation/p676.hpp"

namespace guardband::radio::p452 {
namespace {

/// As the ITU's validation examples do, it takes the pressure as that of dry air.
double humid_air_db_km(const Conditions& conditions, double water_vapour_g_m3) {
  return specific_attenuation(conditions.freq_ghz, conditions.pressure_hpa,
                              conditions.temp_c + 273.15, water_vapour_g_m3)
      .total_db_km();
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
  for (std::size_t node = 0; node < gas_db_km.size(); ++node) {
    gas_db_km[node] = humid_air_db_km(given, 7.5 + 2.5 * 0.25 * static_cast<double>(node));
  }
  for (std::size_t order = 1; order < gas_db_km.size(); ++order) {
    for (std::size_t node = gas_db_km.size() - 1; node >= order; --node) {
      gas_db_km[node] =
          (gas_db_km[node] - gas_db_km[node - 1]) / (0.25 * static_cast<double>(order));
    }
  }
}

}  // namespace guardband::radio::p452
