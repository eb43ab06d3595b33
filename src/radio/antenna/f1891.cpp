// Phased arrays of high-altitude platforms: Rec. ITU-R F.1891-0.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_f1891(const job::Section& antenna, double /*freq_mhz*/) {
  const double peak_dbi = antenna.number("gain_dbi");
  const double near_sidelobe_db = antenna.number_or("near_sidelobe_db", -25.0);
  const double half_beamwidth_deg = sqrt(7442.0 / core::from_db(peak_dbi));
  const double edge_deg = half_beamwidth_deg * sqrt(-near_sidelobe_db / 3.0);
  return symmetric_pattern("ITU-R F.1891-0", edge_deg, [=](double off_axis_deg) {
    const double half_beamwidths = off_axis_deg / half_beamwidth_deg;
    if (off_axis_deg <= edge_deg) return peak_dbi - 3.0 * square(half_beamwidths);
    return peak_dbi +
           max(near_sidelobe_db - 60.0 * log10(max(half_beamwidths / 3.745, 1.0)), -73.0);
  });
}

}  // namespace guardband::radio
