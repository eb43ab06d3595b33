#pragma once

#include "guardband/core/units.hpp"

namespace guardband::studies::altimeter {

enum class Ramp { up, down };

/// The aircraft above flat ground, at the apex of a sweep.
struct Descent {
  double altitude_m;
  double climb_m_s;
};

/// A triangular frequency sweep. Time is counted from its apex.
struct Chirp {
  double centre_hz;
  double bandwidth_hz;
  double ramp_s;

  /// The altitude that adds one cycle of beat to a ramp.
  [[nodiscard]] double cell_m() const { return core::speed_of_light_m_s / (2.0 * bandwidth_hz); }

  /// How many cells a climb moves the echo: outwards on the up ramp, inwards on the down ramp.
  [[nodiscard]] double doppler_cells(double climb_m_s) const {
    return 2.0 * climb_m_s * centre_hz / core::speed_of_light_m_s * ramp_s;
  }

  /// The transmitted phase less that of the centre frequency, within two ramps of the apex.
  [[nodiscard]] double phase_turns(double time_s) const {
    if (time_s < -ramp_s) time_s += 2.0 * ramp_s;
    return 0.5 * bandwidth_hz * time_s * (1.0 - abs(time_s) / ramp_s);
  }

  /// The same for the ground's echo.
  [[nodiscard]] double echo_phase_turns(double time_s, Descent descent) const {
    const double delay_s =
        2.0 * (descent.altitude_m + descent.climb_m_s * time_s) / core::speed_of_light_m_s;
    return phase_turns(time_s - delay_s) - centre_hz * delay_s;
  }
};

}  // namespace guardband::studies::altimeter
