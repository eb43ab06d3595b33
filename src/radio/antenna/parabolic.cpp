#include "guardband/radio/antenna/parabolic.hpp"

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer parabolic_pattern(const ParabolicBeam& beam) {
  const double edge_deg = beam.beamwidth_deg * sqrt((beam.peak_dbi - beam.floor_dbi) / 12.0);
  return symmetric_pattern("a parabolic beam over a floor", min(edge_deg, 180.0),
                           [beam](double off_axis_deg) { return beam.gain_dbi(off_axis_deg); });
}

PatternPointer read_parabolic(const job::Section& antenna, double /*freq_mhz*/) {
  const ParabolicBeam beam{antenna.number("gain_dbi"), antenna.number("beamwidth_deg"),
                           antenna.number_or("floor_dbi", -10.0)};
  if (beam.floor_dbi > beam.peak_dbi) antenna.fail("floor_dbi", "is above gain_dbi");
  return parabolic_pattern(beam);
}

}  // namespace guardband::radio
