#pragma once

#include <array>

#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::radio::p452 {

/// All that follows from the conditions alone.
struct Constants {
  explicit Constants(const Conditions& given);

  Conditions conditions;
  double wavelength_m;
  double freq_cube_root;
  double free_space_1_km_db;
  double scatter_1_km_db;  ///< 190 + L_f, eq. (45a).
  double duct_1_km_db;     ///< The terms of eq. (47) in f alone.
  double scatter_gas_db_km;
  /// Gases at the humidity of eq. (9a), as a polynomial in the sea fraction: Newton's form through
  /// 0, 1/4, 1/2, 3/4 and 1. It spares each path the sum over 79 spectral lines.
  std::array<double, 5> gas_db_km{};
  /// K of eqs. (30a) and (30b) for an Earth radius of 1 km, by Polarisation.
  std::array<double, 2> land_admittance;
  std::array<double, 2> sea_admittance;

  /// Where the pressure follows the ground: the logarithm of the factor on each loss in gases, in
  /// the same form through five heights this far apart, from sea level up.
  static constexpr double height_step_m = 2000.0;
  std::array<double, 5> gas_thinning{};
  std::array<double, 5> scatter_gas_thinning{};
};

}  // namespace guardband::radio::p452
