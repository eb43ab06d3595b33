// Single-feed beams of geostationary satellites: Rec. ITU-R S.672-4, Annex 1, §1.1.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {
namespace {

struct SatelliteBeam {
  explicit SatelliteBeam(const job::Section& antenna)
      : peak_dbi(antenna.number("gain_dbi")),
        half_beamwidth_deg(antenna.number("beamwidth_deg") / 2.0),
        near_sidelobe_db(antenna.number_or("near_sidelobe_db", -20.0)) {
    if (near_sidelobe_db != -20.0 && near_sidelobe_db != -25.0 && near_sidelobe_db != -30.0) {
      antenna.fail("near_sidelobe_db", "must be -20, -25 or -30 for S.672");
    }
    const double a = near_sidelobe_db == -20.0 ? 2.58 : near_sidelobe_db == -25.0 ? 2.88 : 3.16;
    edge_deg = a * half_beamwidth_deg;
  }

  [[nodiscard]] double main_lobe_dbi(double off_axis_deg) const {
    return peak_dbi - 3.0 * square(off_axis_deg / half_beamwidth_deg);
  }

  [[nodiscard]] double sidelobes_dbi(double off_axis_deg) const {
    const double half_beamwidths = off_axis_deg / half_beamwidth_deg;
    const double decay_db = half_beamwidths <= 6.32 ? 0.0 : 25.0 * log10(half_beamwidths) - 20.0;
    return max(peak_dbi + near_sidelobe_db - decay_db, 0.0);
  }

  double peak_dbi;
  double half_beamwidth_deg;
  double near_sidelobe_db;
  double edge_deg = 0.0;
};

}  // namespace

/// The Recommendation begins at the 3 dB point; within it the gain is the peak.
PatternPointer read_s672(const job::Section& antenna, double /*freq_mhz*/) {
  const SatelliteBeam beam(antenna);
  return symmetric_pattern("ITU-R S.672-4", beam.edge_deg, [=](double off_axis_deg) {
    if (off_axis_deg < beam.half_beamwidth_deg) return beam.peak_dbi;
    return off_axis_deg <= beam.edge_deg ? beam.main_lobe_dbi(off_axis_deg)
                                         : beam.sidelobes_dbi(off_axis_deg);
  });
}

/// SHARC's "FSS_SS": a whole main lobe, and side lobes 3 dB below the envelope.
PatternPointer read_s672_sharc(const job::Section& antenna, double /*freq_mhz*/) {
  const SatelliteBeam beam(antenna);
  return symmetric_pattern("ITU-R S.672-4, less 3 dB", beam.edge_deg, [=](double off_axis_deg) {
    return off_axis_deg <= beam.edge_deg ? beam.main_lobe_dbi(off_axis_deg)
                                         : beam.sidelobes_dbi(off_axis_deg) - 3.0;
  });
}

}  // namespace guardband::radio
