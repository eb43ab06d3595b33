#pragma once

// Building entry loss: Rec. ITU-R P.2109-2, §3. Valid from 80 MHz to 100 GHz.

#include "guardband/core/units.hpp"

namespace guardband::radio {

enum class Building { traditional, thermally_efficient };

struct BuildingEntry {
  BuildingEntry() = default;
  /// Eqs. (5) to (9), with Table 1.
  BuildingEntry(double freq_ghz, Building building) {
    const double log_freq = log10(freq_ghz);
    const bool is_old = building == Building::traditional;
    horizontal_mean_db =
        is_old ? polynomial(log_freq, 12.64, 3.72, 0.96) : polynomial(log_freq, 28.19, -3.0, 8.48);
    sigma_db = is_old ? 9.6 + 2.0 * log_freq : 13.5 + 3.8 * log_freq;
    floor_mean_db = is_old ? 9.1 - 3.0 * log_freq : 27.8 - 2.9 * log_freq;
    floor_sigma_db = is_old ? 4.5 - 2.0 * log_freq : 9.4 - 2.1 * log_freq;
  }

  double horizontal_mean_db = 0.0;  ///< L_h
  double sigma_db = 0.0;            ///< sigma_1
  double floor_mean_db = 0.0;       ///< mu_2
  double floor_sigma_db = 0.0;      ///< sigma_2
};

/// Eq. (1) as a power ratio. `deviate` is the standard normal quantile of the probability that the
/// loss is not exceeded.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real building_entry_ratio(Real elevation_deg, Real deviate,
                                                         const BuildingEntry& model) {
  constexpr double minus_3_db = 0.50118723362727224;
  const Real mean_db = abs(elevation_deg) * 0.212 + model.horizontal_mean_db;
  return core::from_db(deviate * model.sigma_db + mean_db) +
         core::from_db(deviate * model.floor_sigma_db + model.floor_mean_db) + minus_3_db;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real building_entry_db(Real elevation_deg, Real deviate,
                                                      const BuildingEntry& model) {
  return core::to_db(building_entry_ratio(elevation_deg, deviate, model));
}

}  // namespace guardband::radio
