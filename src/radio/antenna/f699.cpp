// Peak envelope of fixed-link antennas from 1 to 70 GHz: Rec. ITU-R F.699-7, recommends 2.1
// and 2.2.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_f699(const job::Section& antenna, double freq_mhz) {
  const Dish dish(antenna, freq_mhz);
  const double first_sidelobe_dbi = 2.0 + 15.0 * log10(dish.wavelengths);
  const double edge_deg = dish.main_lobe_edge_deg(antenna, first_sidelobe_dbi);
  const bool is_large = dish.wavelengths > 100.0;
  const double plateau_end_deg =
      is_large ? 15.85 * std::pow(dish.wavelengths, -0.6) : 100.0 / dish.wavelengths;
  const double small_dish_db = is_large ? 0.0 : 20.0 - core::to_db(dish.wavelengths);
  return symmetric_pattern("ITU-R F.699-7", edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < edge_deg) return dish.main_lobe_dbi(off_axis_deg);
    if (off_axis_deg < plateau_end_deg) return first_sidelobe_dbi;
    return s465_sidelobes_dbi(off_axis_deg) + small_dish_db;
  });
}

}  // namespace guardband::radio
