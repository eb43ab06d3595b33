#pragma once

// The Earth of Rec. ITU-R P.528-5, Annex 2. Sections and equations in this folder are numbered as
// in NTIA's reference program.

#include "guardband/core/units.hpp"
#include "guardband/radio/propagation/p528.hpp"

namespace guardband::radio::p528 {

inline constexpr double true_radius_km = core::mean_earth_radius_km;
inline constexpr double effective_radius_km = 9257.0;
inline constexpr double surface_refractivity = 341.0;
inline constexpr double ground_permittivity = 15.0;
inline constexpr double ground_conductivity_s_m = 0.005;

/// The imaginary part of the ground's permittivity: eq. (9-1).
[[nodiscard]] constexpr double ground_loss_factor(double freq_mhz) {
  return 18'000.0 * ground_conductivity_s_m / freq_mhz;
}

[[nodiscard]] constexpr double wavelength_km(const Model& model) {
  return core::wavelength_m(model.freq_mhz) / 1000.0;
}

}  // namespace guardband::radio::p528
