// Peak envelope of fixed-link antennas: Rec. ITU-R F.699-7, recommends 2.1 and 2.2 from 1 to
// 70 GHz, and 2.3 from 100 MHz to 1 GHz.

#include "guardband/core/corrections.hpp"
#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_f699(const job::Section& antenna, double freq_mhz) {
  const Dish dish(antenna, freq_mhz);
  const double first_sidelobe_dbi = 2.0 + 15.0 * log10(dish.wavelengths);
  const double edge_deg = dish.main_lobe_edge_deg(antenna, first_sidelobe_dbi);
  const bool is_below_1_ghz = freq_mhz < 1000.0;
  if (is_below_1_ghz) antenna.note_correction(core::corrections::f699_below_1_ghz);
  if (is_below_1_ghz && dish.wavelengths <= 0.63)
    antenna.warn("pattern", "F.699 holds for antennas of more than 0.63 wavelengths");
  const bool is_large = dish.wavelengths > 100.0 && !is_below_1_ghz;
  const double plateau_end_deg =
      is_large ? 15.85 * std::pow(dish.wavelengths, -0.6) : 100.0 / dish.wavelengths;
  const double small_dish_db = is_large ? 0.0 : 20.0 - core::to_db(dish.wavelengths);
  const double far_lobes_from_deg = 144.5 * std::pow(dish.wavelengths, -0.2);
  return symmetric_pattern("ITU-R F.699-7", edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < edge_deg) return dish.main_lobe_dbi(off_axis_deg);
    if (off_axis_deg < plateau_end_deg) return first_sidelobe_dbi;
    if (!is_below_1_ghz) return s465_sidelobes_dbi(off_axis_deg) + small_dish_db;
    return off_axis_deg < far_lobes_from_deg ? 32.0 - 25.0 * log10(off_axis_deg) + small_dish_db
                                             : -2.0 - 5.0 * log10(dish.wavelengths);
  });
}

}  // namespace guardband::radio
