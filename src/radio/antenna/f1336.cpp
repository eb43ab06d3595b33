#include "guardband/radio/antenna/f1336.hpp"

#include "guardband/core/corrections.hpp"
#include "radio/antenna/patterns.hpp"

namespace guardband::radio {
namespace {

/// Recommends 2.5 and 3.5: an electrical tilt stretches the elevations on one side of the beam.
double untilted_elevation_deg(double elevation_deg, double tilt_deg) {
  const double from_beam_deg = elevation_deg + tilt_deg;
  return 90.0 * from_beam_deg / (from_beam_deg >= 0.0 ? 90.0 + tilt_deg : 90.0 - tilt_deg);
}

}  // namespace

Sector::Sector(const SectorShape& sector_shape) : shape(sector_shape) {
  if (shape.beamwidth_v_deg == 0.0) {
    shape.beamwidth_v_deg = 31'000.0 / core::from_db(shape.gain_dbi) / shape.beamwidth_h_deg;
  }
  const double width_deg = shape.beamwidth_v_deg;
  sidelobe_db = shape.has_average_sidelobes ? -15.0 : -12.0;
  back_db = sidelobe_db + core::to_db(1.0 + 8.0 * shape.k) - 15.0 * log10(180.0 / width_deg);
  lambda_h_db = 3.0 * (1.0 - std::pow(0.5, -shape.k_h));
  rear_db = sector_azimuth_db(180.0, *this);
  main_lobe_beamwidths =
      sqrt(shape.has_average_sidelobes ? 1.33 - 0.33 * shape.k_v : 1.0 - 0.36 * shape.k_v);
  at_4_beamwidths_db = sidelobe_db + core::to_db(0.125 + shape.k_v);
  // The last segment runs from four beamwidths to G_180 at the zenith; a wide beam has none.
  incline_db = width_deg < 22.5 ? (at_4_beamwidths_db - back_db) / log10(22.5 / width_deg) : 0.0;
}

PatternPointer read_f1336_sector(const job::Section& antenna, double /*freq_mhz*/) {
  const Sector sector(
      {.gain_dbi = antenna.number("gain_dbi"),
       .beamwidth_h_deg = antenna.number("beamwidth_h_deg"),
       .beamwidth_v_deg = antenna.has("beamwidth_v_deg") ? antenna.number("beamwidth_v_deg") : 0.0,
       .has_average_sidelobes = antenna.text("sidelobes") == "average",
       .k = antenna.number("k"),
       .k_h = antenna.number("k_h"),
       .k_v = antenna.number("k_v")});
  if (sector.shape.beamwidth_v_deg > 180.0) {
    antenna.fail("gain_dbi", "is too low to give a beamwidth in elevation; set beamwidth_v_deg");
  }
  if (sector.rear_db != sector.back_db) antenna.note_correction(core::corrections::wide_sectors);
  const double tilt_deg = antenna.number("electrical_tilt_deg");
  return shaped_pattern("ITU-R F.1336-5", sector.shape.gain_dbi, sector.shape.beamwidth_h_deg,
                        [=](double azimuth_deg, double elevation_deg) {
                          return sector_gain_dbi(
                              azimuth_deg, untilted_elevation_deg(elevation_deg, tilt_deg), sector);
                        });
}

/// Recommends 2.1 and 2.2: antennas that are omnidirectional in azimuth.
PatternPointer read_f1336_omni(const job::Section& antenna, double /*freq_mhz*/) {
  const double peak_dbi = antenna.number("gain_dbi");
  const double width_deg = antenna.number_or("beamwidth_v_deg", 107.6 / core::from_db(peak_dbi));
  const double k = antenna.number("k");
  const double tilt_deg = antenna.number("electrical_tilt_deg");
  const bool is_average = antenna.text("sidelobes") == "average";
  const double main_lobe_beamwidths = is_average ? 1.0 : sqrt(1.0 - log10(k + 1.0) / 1.2);
  const double plateau_beamwidths = is_average ? sqrt(1.25 - log10(k + 1.0) / 1.2) : 1.0;
  return shaped_pattern(
      "ITU-R F.1336-5", peak_dbi, 180.0, [=](double /*azimuth_deg*/, double elevation_deg) {
        const double x = abs(untilted_elevation_deg(elevation_deg, tilt_deg)) / width_deg;
        if (x < main_lobe_beamwidths) return peak_dbi - 12.0 * square(x);
        const double decay = x < plateau_beamwidths ? 1.0 : std::pow(x, -1.5);
        return peak_dbi - (is_average ? 15.0 : 12.0) + core::to_db(decay + k);
      });
}

}  // namespace guardband::radio
