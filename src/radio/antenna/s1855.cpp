// Earth stations from 2 to 31 GHz: Rec. ITU-R S.1855-0, recommends 2, for a round dish whose
// horizontal plane holds the geostationary arc. The main lobe is given the peak gain throughout.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_s1855(const job::Section& antenna, double freq_mhz) {
  const Dish dish(antenna, freq_mhz);
  if (dish.wavelengths < 15.0) antenna.fail("pattern", "needs a dish of 15 wavelengths or more");
  const double edge_deg =
      max(15.85 * std::pow(dish.wavelengths, -0.6), 118.0 * std::pow(dish.wavelengths, -1.06));
  return shaped_pattern(
      "ITU-R S.1855-0", dish.gain_dbi, edge_deg, [=](double azimuth_deg, double elevation_deg) {
        const double off_axis_deg = off_axis_deg_of(azimuth_deg, elevation_deg);
        if (off_axis_deg < edge_deg) return dish.gain_dbi;
        if (off_axis_deg <= 9.2) {
          const double off_plane_db = 3.0 * square(sin(core::to_radians(elevation_deg)) /
                                                   sin(core::to_radians(off_axis_deg)));
          return off_axis_deg <= 7.0 ? 29.0 + off_plane_db - 25.0 * log10(off_axis_deg)
                                     : 7.9 + off_plane_db * (9.2 - off_axis_deg) / 2.2;
        }
        if (dish.wavelengths >= 46.8) return s465_sidelobes_dbi(off_axis_deg);
        return off_axis_deg <= 70.0 ? max(s465_sidelobes_dbi(off_axis_deg), -5.0) : 0.0;
      });
}

}  // namespace guardband::radio
