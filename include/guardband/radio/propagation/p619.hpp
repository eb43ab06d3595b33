#pragma once

// Refraction and scintillation on Earth-space paths: Rec. ITU-R P.619-5. The refraction formulas
// are fits for stations below 3 km and elevations from -1 degree, and are held there below it.

#include "guardband/core/units.hpp"

namespace guardband::radio {

/// The reciprocal of the bending in degrees: Attachment B, eq. (26).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real inverse_bending(Real free_space_deg, double height_km) {
  return polynomial(max(free_space_deg, -1.0), polynomial(height_km, 1.728, 0.1815, 0.01727),
                    polynomial(height_km, 0.5411, 0.06272, 0.008288),
                    polynomial(height_km, 0.03723, 0.0138));
}

/// Attachment B, eq. (25). `height_km` is that of the station on the Earth, above sea level.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real apparent_elevation_deg(Real free_space_deg, double height_km) {
  return min(free_space_deg + 1.0 / inverse_bending(free_space_deg, height_km), 90.0);
}

/// Attachment B, eqs. (27) and (28).
[[nodiscard]] inline double free_space_elevation_deg(double apparent_deg, double height_km) {
  const double angle_deg = max(apparent_deg, -1.0);
  return apparent_deg - 1.0 / polynomial(height_km, polynomial(angle_deg, 1.314, 0.6437, 0.02869),
                                         polynomial(angle_deg, 0.2305, 0.09428, 0.01096), 0.008583);
}

/// §2.4.2. It is a loss in both directions.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real beam_spreading_db(Real free_space_deg, double height_km) {
  const Real slope =
      polynomial(max(free_space_deg, -1.0), polynomial(height_km, 0.5411, 0.06272, 0.008288),
                 polynomial(height_km, 0.07446, 0.0276));
  return -core::to_db(1.0 - slope / square(inverse_bending(free_space_deg, height_km)));
}

/// Tropospheric scintillation: Attachment D, after Rec. ITU-R P.618-14, §2.4.1.
struct Scintillation {
  Scintillation() = default;
  Scintillation(double freq_ghz, double wet_refractivity)
      : scale_db((3.6e-3 + 1e-4 * wet_refractivity) * std::pow(freq_ghz, 7.0 / 12.0)),
        aperture_per_gain_m(1.22 * square(0.3 / core::pi) / freq_ghz) {}

  double scale_db = 0.0;             ///< sigma_ref f^(7/12).
  double aperture_per_gain_m = 0.0;  ///< 1.22 D_eff^2 f, for a gain of one.
};

/// Its standard deviation, for the linear gain of the station on the Earth towards the other. The
/// method holds from 5 degrees, and lower paths are given that value.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real scintillation_sigma_db(Real sin_elevation, Real gain,
                                                           const Scintillation& model) {
  constexpr double sin_5_deg = 0.0871557427;
  const Real sine = max(sin_elevation, sin_5_deg);
  const Real turbulent_path_m = 2000.0 / (sqrt(square(sine) + 2.35e-4) + sine);
  // An aperture with x above 7 averages the scintillation away.
  const Real x = min(max(gain * model.aperture_per_gain_m / turbulent_path_m, 1e-12), 7.5);
  const Real averaging_squared =
      3.86 * exp(log(square(x) + 1.0) * (11.0 / 12.0)) * sin(atan(1.0 / x) * (11.0 / 6.0)) -
      7.08 * exp(log(x) * (5.0 / 6.0));
  return model.scale_db * sqrt(max(averaging_squared, 0.0)) * exp(log(sine) * -1.2);
}

/// The loss not exceeded with this probability, in standard deviations; negative below one half.
/// The fits end at 0.001 % of the time.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real scintillation_deviate(Real probability) {
  const Real log_pct = log10(max(min(probability, 1.0 - probability), 1e-5) * 100.0);
  return select(probability > 0.5, polynomial(log_pct, 3.0, -1.71, 0.072, -0.061),
                -polynomial(log_pct, 2.672, -1.258, -0.0835, -0.0597));
}

}  // namespace guardband::radio
