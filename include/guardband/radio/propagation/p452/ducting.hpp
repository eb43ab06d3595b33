#pragma once

// Ducting and layer reflection: Rec. ITU-R P.452-17, §4.4.

#include "guardband/radio/propagation/p452/climate.hpp"
#include "guardband/radio/propagation/p452/constants.hpp"
#include "guardband/radio/propagation/p452/geometry.hpp"

namespace guardband::radio::p452 {

/// Site shielding at one end, eq. (48), and the angle that eq. (52a) leaves in the duct's own loss.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real duct_end_loss_db(Real horizon_mrad, Real horizon_km,
                                                     double duct_db_mrad,
                                                     const Constants& constants) {
  const Real shielding_mrad = max(horizon_mrad - 0.1 * horizon_km, 0.0);
  return 20.0 * log10(1.0 +
                      0.361 * shielding_mrad * sqrt(constants.conditions.freq_ghz * horizon_km)) +
         (0.264 * constants.freq_cube_root) * shielding_mrad +
         duct_db_mrad * (horizon_mrad - shielding_mrad);
}

/// Coupling into a duct over the sea at one end, eq. (49), for a path that is mostly sea.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real sea_coupling_db(Real coast_km, Real horizon_km, Real amsl_m) {
  return select(coast_km <= min(horizon_km, 5.0),
                -3.0 * exp(-0.25 * square(coast_km)) * (1.0 + tanh(0.07 * (50.0 - amsl_m))),
                Real(0.0));
}

/// All of L_ba but gases and the share of time: eqs. (47) to (52).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real duct_fixed_loss_db(const Geometry<Real>& path, Real tx_mrad,
                                                       Real rx_mrad, double radius_km,
                                                       const Constants& constants) {
  const double duct_db_mrad = 5e-5 * radius_km * constants.freq_cube_root;  // (51)
  const Real loss_db = constants.duct_1_km_db +
                       20.0 * log10(path.tx_horizon_km + path.rx_horizon_km) +
                       path.length_km * (duct_db_mrad * 1000.0 / radius_km) +
                       duct_end_loss_db(tx_mrad, path.tx_horizon_km, duct_db_mrad, constants) +
                       duct_end_loss_db(rx_mrad, path.rx_horizon_km, duct_db_mrad, constants);
  // Three steps in four is a usual case, which must not hang on how their sum was rounded.
  const auto is_mostly_sea = path.sea_fraction >= 0.75 - 1e-12;
  if (!any(is_mostly_sea)) return loss_db;
  return loss_db + select(is_mostly_sea,
                          sea_coupling_db(path.tx_coast_km, path.tx_horizon_km, path.tx_amsl_m) +
                              sea_coupling_db(path.rx_coast_km, path.rx_horizon_km, path.rx_amsl_m),
                          Real(0.0));
}

/// How the ducting loss varies with the share of time.
template <class Real>
struct DuctVariability {
  Real log10_beta;  ///< Eq. (54); as a logarithm, since mountains take beta out of range.
  Real gamma;       ///< Eq. (53a).
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE DuctVariability<Real> duct_variability(const Geometry<Real>& path,
                                                                      Real log10_length_km,
                                                                      Real log10_beta0_pct,
                                                                      Real tau, double radius_km) {
  const Real alpha = max(-0.6 - 3.5e-9 * ten_to(3.1 * log10_length_km) * tau, -3.4);  // (55a)
  const Real spread = path.length_km / (sqrt(path.tx_effective_m) + sqrt(path.rx_effective_m));
  const Real log10_mu2 = min(alpha * log10(square(spread) * (500.0 / radius_km)), 0.0);  // (55)
  const Real between_km = min(path.length_km - path.tx_horizon_km - path.rx_horizon_km, 40.0);
  const Real log10_mu3 = max(path.roughness_m - 10.0, 0.0) * (43.0 + 6.0 * between_km) *
                         (-4.6e-5 * std::numbers::log10e);  // (56)
  const Real log10_beta = log10_beta0_pct + log10_mu2 + log10_mu3;
  return {log10_beta, 1.076 * exp(-1.012 * log(2.0058 - log10_beta) -
                                  polynomial(log10_beta, 9.51, -4.8, 0.198) * 1e-6 *
                                      ten_to(1.13 * log10_length_km))};
}

/// A(p), eq. (53).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real duct_time_loss_db(const DuctVariability<Real>& duct,
                                                      Real length_km, Real log10_pct) {
  const Real decades = log10_pct - duct.log10_beta;
  return -12.0 + (1.2 + 3.7e-3 * length_km) * decades + 12.0 * ten_to(duct.gamma * decades);
}

}  // namespace guardband::radio::p452
