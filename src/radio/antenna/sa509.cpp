// Large dishes for space research and radio astronomy, under many interferers: Rec. ITU-R
// SA.509-3, recommends 1.2.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_sa509(const job::Section& antenna, double freq_mhz) {
  const Dish dish(antenna, freq_mhz);
  const double half_beamwidth_deg = 20.0 * std::numbers::sqrt3 / dish.wavelengths;
  const double edge_deg = half_beamwidth_deg * sqrt(20.0 / 3.0);
  return symmetric_pattern("ITU-R SA.509-3", edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < edge_deg) {
      return dish.gain_dbi - 3.0 * square(off_axis_deg / half_beamwidth_deg);
    }
    if (off_axis_deg < 48.0) return min(29.0 - 25.0 * log10(off_axis_deg), dish.gain_dbi - 20.0);
    return off_axis_deg >= 80.0 && off_axis_deg < 120.0 ? -8.0 : -13.0;
  });
}

}  // namespace guardband::radio
