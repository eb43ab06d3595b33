// Round beams of non-geostationary satellites: Rec. ITU-R S.1528-0, recommends 1.2.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_s1528(const job::Section& antenna, double /*freq_mhz*/) {
  const double peak_dbi = antenna.number("gain_dbi");
  const double half_beamwidth_deg = antenna.number("beamwidth_deg") / 2.0;
  const double near_sidelobe_db = antenna.number_or("near_sidelobe_db", -20.0);
  const double back_lobe_dbi = max(15.0 + near_sidelobe_db + 0.25 * peak_dbi, 0.0);
  const double edge_deg = 2.58 * half_beamwidth_deg;
  return symmetric_pattern("ITU-R S.1528-0", edge_deg, [=](double off_axis_deg) {
    const double half_beamwidths = off_axis_deg / half_beamwidth_deg;
    if (off_axis_deg <= edge_deg) return peak_dbi - 3.0 * std::pow(half_beamwidths, 1.5);
    if (off_axis_deg > 90.0) return back_lobe_dbi;
    return max(peak_dbi + near_sidelobe_db - 25.0 * log10(max(half_beamwidths / 6.32, 1.0)), 0.0);
  });
}

}  // namespace guardband::radio
