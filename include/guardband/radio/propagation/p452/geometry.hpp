#pragma once

#include "guardband/core/maths.hpp"

namespace guardband::radio::p452 {

/// What the losses need to know of a profile (Attachment 2). `Value` is a number, or a column of
/// them for the receivers along a radial.
template <class Value>
struct Geometry {
  Value length_km{};         ///< d; less the clutter distances of §4.5.
  Value tx_amsl_m{};         ///< h_ts
  Value rx_amsl_m{};         ///< h_rs
  Value tx_horizon_tan{};    ///< Tangent of theta_t
  Value rx_horizon_tan{};    ///< Tangent of theta_r
  Value tx_horizon_km{};     ///< d_lt
  Value rx_horizon_km{};     ///< d_lr
  Value obstruction_m_km{};  ///< S_tim - S_tr; positive beyond the horizon.
  Value tx_effective_m{};    ///< h_te, for ducting
  Value rx_effective_m{};    ///< h_re
  Value roughness_m{};       ///< h_m
  Value tx_smooth_m{};       ///< h_std, for diffraction
  Value rx_smooth_m{};       ///< h_srd
  Value median_nu{};         ///< Of the Bullington edge over the terrain, at a_e...
  Value beta_nu{};           ///< ...and at a_beta.
  Value sea_fraction{};      ///< omega
  Value land_run_km{};       ///< d_tm
  Value inland_run_km{};     ///< d_lm
  Value tx_coast_km{};       ///< d_ct
  Value rx_coast_km{};       ///< d_cr
  Value mean_ground_m{};
  Value horizon_tan_sum{};  ///< Of both tangents, with the digits that their sum would lose.
  /// What rounding to single precision took from each antenna's height over the smooth surface.
  Value tx_rounding_m{};
  Value rx_rounding_m{};
};

/// The effective Earth radius exceeded for beta_0 % of the time: eq. (6b).
inline constexpr double beta_radius_km = 3.0 * 6371.0;

/// Eqs. (5) and (6a).
[[nodiscard]] constexpr double median_radius_km(double delta_n) {
  return 6371.0 * 157.0 / (157.0 - delta_n);
}

/// The diffraction parameter of a point `rise_m` above the straight ray: eq. (16).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real edge_nu(Real rise_m, Real from_tx_km, Real length_km,
                                            double wavelength_m) {
  return rise_m *
         sqrt(length_km * (0.002 / wavelength_m) / (from_tx_km * (length_km - from_tx_km)));
}

/// The same where the two horizon rays cross, from their slopes above the straight ray. It is eqs.
/// (19) and (20) with d_bp eliminated, which leaves no 0/0 at grazing.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real crossing_nu(Real tx_slope_m_km, Real rx_slope_m_km,
                                                Real length_km, double wavelength_m) {
  return sqrt(max(tx_slope_m_km * rx_slope_m_km, 0.0) * length_km * (0.002 / wavelength_m));
}

}  // namespace guardband::radio::p452
