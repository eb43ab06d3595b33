#pragma once

// What the files of the single patterns share, and the reader that each gives to the registry.

#include <functional>
#include <memory>
#include <string>

#include "guardband/core/units.hpp"
#include "guardband/radio/antenna/pattern.hpp"

namespace guardband::radio {

using PatternPointer = std::shared_ptr<const Pattern>;

/// A pattern that is the same in every plane through the boresight, where it peaks.
[[nodiscard]] PatternPointer symmetric_pattern(std::string edition, double main_lobe_edge_deg,
                                               std::function<double(double off_axis_deg)> gain_dbi);

[[nodiscard]] PatternPointer shaped_pattern(
    std::string edition, double peak_gain_dbi, double main_lobe_edge_deg,
    std::function<double(double azimuth_deg, double elevation_deg)> gain_dbi);

/// The angle from the boresight, accurate near 0 and 180 degrees too.
[[nodiscard]] double off_axis_deg_of(double azimuth_deg, double elevation_deg);

/// A round aperture, from any two of `gain_dbi`, `diameter_m` and `efficiency`.
struct Dish {
  Dish(const job::Section& antenna, double freq_mhz);

  /// The parabolic main lobe that F.699, F.1245 and the Radio Regulations share.
  [[nodiscard]] double main_lobe_dbi(double off_axis_deg) const {
    return gain_dbi - 2.5e-3 * square(wavelengths * off_axis_deg);
  }
  /// Where that lobe falls to the first side lobe. Refuses a gain that is below it already.
  [[nodiscard]] double main_lobe_edge_deg(const job::Section& antenna,
                                          double first_sidelobe_dbi) const;

  double gain_dbi = 0.0;
  double wavelengths = 0.0;  ///< D / lambda.
  double efficiency = 0.0;
};

/// The side lobes of Rec. ITU-R S.465-6, which several other patterns borrow.
[[nodiscard]] inline double s465_sidelobes_dbi(double off_axis_deg) {
  return off_axis_deg < 48.0 ? 32.0 - 25.0 * log10(off_axis_deg) : -10.0;
}

using PatternReader = PatternPointer(const job::Section& antenna, double freq_mhz);

PatternReader read_f699, read_f1245, read_f1245_s465, read_f1336_omni, read_f1336_sector,
    read_f1891, read_m1466, read_measured, read_parabolic, read_ra1631, read_rr_appendix_7,
    read_rs1813, read_rs1813_peak, read_rs1861_9a, read_rs1861_9b, read_rs1861_9c, read_s465,
    read_s465_modified, read_s580, read_s580_sharc, read_s672, read_s672_sharc, read_s1528,
    read_s1855, read_sa509;

}  // namespace guardband::radio
