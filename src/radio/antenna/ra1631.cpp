// Radio telescopes under many interferers: Rec. ITU-R RA.1631-0, recommends 1.

#include <cmath>

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_ra1631(const job::Section& antenna, double freq_mhz) {
  // The Recommendation takes the whole aperture as effective.
  if (!antenna.has("diameter_m") || !antenna.has("gain_dbi"))
    static_cast<void>(antenna.number_or("efficiency", 1.0));
  const Dish dish(antenna, freq_mhz);
  const double first_sidelobe_dbi = -1.0 + 15.0 * log10(dish.wavelengths);
  const double edge_deg = dish.main_lobe_edge_deg(antenna, first_sidelobe_dbi);
  const double plateau_end_deg = 15.85 * std::pow(dish.wavelengths, -0.6);
  return symmetric_pattern("ITU-R RA.1631-0", edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < edge_deg) return dish.main_lobe_dbi(off_axis_deg);
    if (off_axis_deg < plateau_end_deg) return first_sidelobe_dbi;
    if (off_axis_deg < 10.0) return 29.0 - 25.0 * log10(off_axis_deg);
    if (off_axis_deg < 34.1) return 34.0 - 30.0 * log10(off_axis_deg);
    return off_axis_deg >= 80.0 && off_axis_deg < 120.0 ? -7.0 : -12.0;
  });
}

}  // namespace guardband::radio
