// Earth stations from 2 to 31 GHz: Rec. ITU-R S.465-6, recommends 2. It says nothing of the main
// lobe, which is given the peak gain throughout.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_s465(const job::Section& antenna, double freq_mhz) {
  const Dish dish(antenna, freq_mhz);
  const double edge_deg = dish.wavelengths >= 50.0
                              ? max(100.0 / dish.wavelengths, 1.0)
                              : max(114.0 * std::pow(dish.wavelengths, -1.09), 2.0);
  return symmetric_pattern("ITU-R S.465-6", edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < edge_deg) return dish.gain_dbi;
    return min(s465_sidelobes_dbi(off_axis_deg), dish.gain_dbi);
  });
}

/// SHARC's pattern for small terminals: the peak out to 5 degrees, and a raised floor.
PatternPointer read_s465_modified(const job::Section& antenna, double /*freq_mhz*/) {
  constexpr double edge_deg = 5.0;
  const double peak_dbi = antenna.number("gain_dbi");
  const double floor_dbi = antenna.number_or("floor_dbi", 0.0);
  return symmetric_pattern("ITU-R S.465-6, modified", edge_deg, [=](double off_axis_deg) {
    return off_axis_deg < edge_deg ? peak_dbi : max(32.0 - 25.0 * log10(off_axis_deg), floor_dbi);
  });
}

}  // namespace guardband::radio
