// Average pattern of fixed-link antennas from 1 to 70 GHz: Rec. ITU-R F.1245-2, recommends 2.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_f1245(const job::Section& antenna, double freq_mhz) {
  const Dish dish(antenna, freq_mhz);
  const double first_sidelobe_dbi = 2.0 + 15.0 * log10(dish.wavelengths);
  const double edge_deg = dish.main_lobe_edge_deg(antenna, first_sidelobe_dbi);
  const bool is_large = dish.wavelengths > 100.0;
  const double plateau_end_deg = is_large ? 12.02 * std::pow(dish.wavelengths, -0.6) : 0.0;
  const double at_1_deg_dbi = is_large ? 29.0 : 39.0 - 5.0 * log10(dish.wavelengths);
  return symmetric_pattern("ITU-R F.1245-2", edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < edge_deg) return dish.main_lobe_dbi(off_axis_deg);
    if (off_axis_deg < plateau_end_deg) return first_sidelobe_dbi;
    return at_1_deg_dbi - (off_axis_deg < 48.0 ? 25.0 * log10(off_axis_deg) : 42.0);
  });
}

/// For earth stations: F.1245's main lobe and first side lobe, until S.465's envelope is lower.
PatternPointer read_f1245_s465(const job::Section& antenna, double freq_mhz) {
  const Dish dish(antenna, freq_mhz);
  const double first_sidelobe_dbi = 2.0 + 15.0 * log10(dish.wavelengths);
  const double edge_deg = dish.main_lobe_edge_deg(antenna, first_sidelobe_dbi);
  return symmetric_pattern("ITU-R F.1245-2 and S.465-6", edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < edge_deg) return dish.main_lobe_dbi(off_axis_deg);
    return min(s465_sidelobes_dbi(off_axis_deg), first_sidelobe_dbi);
  });
}

}  // namespace guardband::radio
