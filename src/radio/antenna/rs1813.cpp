// Passive sensors from 1.4 to 100 GHz: Rec. ITU-R RS.1813-1, recommends 1 (the average pattern)
// and 2 (the peak pattern).

#include <string>
#include <utility>

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

namespace {

PatternPointer rs1813_pattern(const job::Section& antenna, double freq_mhz, std::string edition,
                              double near_lobes_dbi, double far_lobes_dbi) {
  const Dish dish(antenna, freq_mhz);
  if (dish.wavelengths <= 2.0) antenna.fail("pattern", "needs a dish of more than 2 wavelengths");
  const double floor_dbi = antenna.number_or("floor_dbi", -23.0);
  const double edge_deg =
      22.0 / dish.wavelengths *
      sqrt(max(5.5 + 5.0 * log10(dish.wavelengths * square(dish.efficiency)), 0.01));
  const double size_db = 5.0 * log10(dish.wavelengths);
  return symmetric_pattern(std::move(edition), edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg > 69.0) return max(far_lobes_dbi - size_db, floor_dbi);
    const double main_lobe_dbi = dish.gain_dbi - 1.8e-3 * square(dish.wavelengths * off_axis_deg);
    if (off_axis_deg <= edge_deg) return max(main_lobe_dbi, floor_dbi);
    return max(max(main_lobe_dbi, near_lobes_dbi - size_db - 25.0 * log10(off_axis_deg)),
               floor_dbi);
  });
}

}  // namespace

PatternPointer read_rs1813(const job::Section& antenna, double freq_mhz) {
  return rs1813_pattern(antenna, freq_mhz, "ITU-R RS.1813-1", 33.0, -13.0);
}

PatternPointer read_rs1813_peak(const job::Section& antenna, double freq_mhz) {
  antenna.warn("pattern",
               "RS.1813-peak is unverified: no source has been read for its side lobes, 7 dB above "
               "those of RS.1813");
  return rs1813_pattern(antenna, freq_mhz, "ITU-R RS.1813-1, peak, unverified", 40.0, -6.0);
}

}  // namespace guardband::radio
