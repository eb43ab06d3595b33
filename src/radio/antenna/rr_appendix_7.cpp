// Earth stations for coordination: Radio Regulations, Appendix 7, Annex 3, §3.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_rr_appendix_7(const job::Section& antenna, double freq_mhz) {
  const Dish dish(antenna, freq_mhz);
  if (dish.wavelengths < 35.0) antenna.fail("pattern", "needs a dish of 35 wavelengths or more");
  const bool is_large = dish.wavelengths >= 100.0;
  const double first_sidelobe_dbi =
      is_large ? -1.0 + 15.0 * log10(dish.wavelengths) : -21.0 + 25.0 * log10(dish.wavelengths);
  const double edge_deg = dish.main_lobe_edge_deg(antenna, first_sidelobe_dbi);
  return symmetric_pattern("Radio Regulations, Appendix 7", edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < edge_deg) return dish.main_lobe_dbi(off_axis_deg);
    return off_axis_deg < 36.0 ? min(29.0 - 25.0 * log10(off_axis_deg), first_sidelobe_dbi) : -10.0;
  });
}

}  // namespace guardband::radio
