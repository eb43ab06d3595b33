// The design objective for earth stations: Rec. ITU-R S.580-6. It says nothing of the main lobe,
// which is given the peak gain throughout.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {
namespace {

PatternPointer s580_pattern(const std::string& edition, const Dish& dish,
                            double (*beyond_20_deg_dbi)(double off_axis_deg)) {
  const double edge_deg = max(100.0 / dish.wavelengths, 1.0);
  return symmetric_pattern(edition, edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < edge_deg) return dish.gain_dbi;
    if (off_axis_deg > 20.0) return beyond_20_deg_dbi(off_axis_deg);
    return min(29.0 - 25.0 * log10(off_axis_deg), dish.gain_dbi);
  });
}

}  // namespace

PatternPointer read_s580(const job::Section& antenna, double freq_mhz) {
  // Recommends 2 and note 5: -3.5 dBi to 26.3 degrees, and then S.465.
  return s580_pattern("ITU-R S.580-6", Dish(antenna, freq_mhz), [](double off_axis_deg) {
    return min(s465_sidelobes_dbi(off_axis_deg), -3.5);
  });
}

PatternPointer read_s580_sharc(const job::Section& antenna, double freq_mhz) {
  return s580_pattern("ITU-R S.580-6, as in SHARC", Dish(antenna, freq_mhz),
                      [](double /*off_axis_deg*/) { return -10.0; });
}

}  // namespace guardband::radio
