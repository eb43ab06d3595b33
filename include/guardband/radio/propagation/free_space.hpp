#pragma once

// Free-space loss: Rec. ITU-R P.525-4, eq. (3).

#include "guardband/core/units.hpp"

namespace guardband::radio {

/// A kernel takes the loss at 1 m once, and adds 20 log10(distance_m) to it.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real free_space_loss_db(Real distance_m, double freq_mhz) {
  return 20.0 * log10(distance_m * (4.0 * core::pi / core::wavelength_m(freq_mhz)));
}

/// The effective area of an antenna of 0 dBi.
[[nodiscard]] constexpr double isotropic_area_m2(double freq_mhz) {
  return core::wavelength_m(freq_mhz) * core::wavelength_m(freq_mhz) / (4.0 * core::pi);
}

}  // namespace guardband::radio
