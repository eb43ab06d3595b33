#pragma once

// Where Rec. ITU-R P.1812-8, Annex 1 differs from P.452-18. Equations are numbered as in edition 6,
// whose troposcatter it keeps.

#include "guardband/radio/propagation/p452/losses.hpp"

namespace guardband::radio::p1812 {

/// It has no gases, and no antenna gains.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE p452::PathTerms<Real> path_terms(const p452::Geometry<Real>& path,
                                                                const p452::Setting<Real>& setting,
                                                                const p452::Constants& constants) {
  constexpr double more_scatter_db = 190.1 - 190.0;  // (44)
  p452::PathTerms<Real> terms =
      p452::mechanism_terms(path, setting, constants, Real(0.0), Real(more_scatter_db));
  // Theta again, as on a steep path the two horizon angles would cancel each other's digits.
  const Real angular_rad =
      path.length_km * (1.0 / setting.radius_km) +
      atan2(path.horizon_tan_sum, 1.0 - path.tx_horizon_tan * path.rx_horizon_tan);  // (82)
  terms.sight_weight = p452::falling_weight(8.0 * (1000.0 * angular_rad - 0.3));     // (57)
  return terms;
}

[[nodiscard]] inline p452::TimeTerms<double> time_terms(double pct) {
  p452::TimeTerms<double> terms = p452::time_terms(pct);
  terms.scatter_gain_db = 10.125 * p452::raised(-terms.log10_of_median, 0.7);  // (44)
  return terms;
}

/// L_b, eq. (69). `location_db` is what the share of locations adds to the median over them.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real basic_loss_db(const p452::Losses<Real>& median,
                                                  Real location_db) {
  return max(median.total_db + location_db, median.sight_db);
}

/// E_p for 1 kW e.r.p., eq. (70).
[[nodiscard]] inline double field_strength_dbuv_m(double loss_db, double freq_ghz) {
  return 199.36 + 20.0 * log10(freq_ghz) - loss_db;
}

}  // namespace guardband::radio::p1812
