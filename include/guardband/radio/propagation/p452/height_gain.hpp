#pragma once

#include "guardband/core/maths.hpp"

namespace guardband::radio::p452 {

/// A_h, the loss of a terminal below its clutter: Rec. ITU-R P.452-17, §4.5.3, eqs. (57) and (57a).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real clutter_loss_db(Real height_m, double clutter_height_m,
                                                    double clutter_distance_km, double freq_ghz) {
  const double frequency_factor = 0.25 + 0.375 * (1.0 + std::tanh(7.5 * (freq_ghz - 0.5)));
  const Real depth = 1.0 - tanh(6.0 * (height_m / clutter_height_m - 0.625));
  return 10.25 * frequency_factor * std::exp(-clutter_distance_km) * depth - 0.33;
}

}  // namespace guardband::radio::p452
