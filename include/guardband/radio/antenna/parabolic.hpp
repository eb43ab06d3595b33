#pragma once

#include "guardband/core/maths.hpp"
#include "guardband/radio/antenna/pattern.hpp"

namespace guardband::radio {

/// A round beam whose gain is a parabola in decibels, down to a floor.
struct ParabolicBeam {
  double peak_dbi = 0.0;
  double beamwidth_deg = 0.0;
  double floor_dbi = 0.0;

  [[nodiscard]] double gain_dbi(double off_axis_deg) const {
    return max(peak_dbi - 12.0 * square(off_axis_deg / beamwidth_deg), floor_dbi);
  }
};

[[nodiscard]] std::shared_ptr<const Pattern> parabolic_pattern(const ParabolicBeam& beam);

}  // namespace guardband::radio
