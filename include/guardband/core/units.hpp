#pragma once

#include <numbers>

#include "guardband/core/maths.hpp"

namespace guardband::core {

inline constexpr double pi = std::numbers::pi;
inline constexpr double speed_of_light_m_s = 299'792'458.0;
inline constexpr double boltzmann_j_k = 1.380649e-23;
inline constexpr double dipole_dbi = 2.15;
inline constexpr double mean_earth_radius_km = 6371.0;
inline constexpr double dbm_per_dbw = 30.0;

template <class Real>
[[nodiscard]] GUARDBAND_INLINE constexpr Real to_radians(Real angle_deg) {
  return angle_deg * (pi / 180.0);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE constexpr Real to_degrees(Real angle_rad) {
  return angle_rad * (180.0 / pi);
}

/// A power ratio in decibels.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real to_db(Real ratio) {
  return log(ratio) * (10.0 / std::numbers::ln10);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real from_db(Real level_db) {
  return exp(level_db * (std::numbers::ln10 / 10.0));
}

/// The sum of two powers in decibels, however small they are.
[[nodiscard]] inline double power_sum_db(double a_db, double b_db) {
  if (std::isinf(a_db) || std::isinf(b_db)) return a_db < b_db ? b_db : a_db;
  return max(a_db, b_db) + to_db(1.0 + from_db(-abs(a_db - b_db)));
}

/// The same direction, within -180 to 180 degrees.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real wrap_deg(Real angle_deg) {
  return angle_deg - round_to_even(angle_deg * (1.0 / 360.0)) * 360.0;
}

[[nodiscard]] constexpr double wavelength_m(double freq_mhz) {
  return speed_of_light_m_s / (freq_mhz * 1e6);
}

/// kTB.
[[nodiscard]] inline double thermal_noise_dbw(double temp_k, double bandwidth_mhz) {
  return to_db(boltzmann_j_k * temp_k * bandwidth_mhz * 1e6);
}

}  // namespace guardband::core
