#include "guardband/radio/spectrum/s524.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace guardband::radio {
namespace {

/// The masks have one shape, and differ in their level.
struct OffAxisMask {
  double from_mhz;
  double to_mhz;
  double at_1_deg_dbw;
  double bandwidth_mhz;
  double from_deg;
  double far_db;  ///< Beyond 48 degrees.

  [[nodiscard]] double eirp_dbw_mhz(double off_axis_deg) const {
    const double slope_db = -25.0 * std::log10(off_axis_deg);
    const double shape_db = off_axis_deg <= 7.0    ? slope_db
                            : off_axis_deg <= 9.2  ? -21.0
                            : off_axis_deg <= 48.0 ? 3.0 + slope_db
                                                   : far_db;
    return at_1_deg_dbw + shape_db - 10.0 * std::log10(bandwidth_mhz);
  }
};

constexpr std::array off_axis_masks{OffAxisMask{5'725.0, 7'075.0, 32.0, 0.004, 2.5, -39.0},
                                    OffAxisMask{12'750.0, 13'250.0, 39.0, 0.04, 2.5, -39.0},
                                    OffAxisMask{13'750.0, 14'500.0, 39.0, 0.04, 2.5, -39.0},
                                    OffAxisMask{27'500.0, 30'000.0, 19.0, 0.04, 2.0, -29.0}};

}  // namespace

std::optional<DensityLimit> s524_density_limit(const Pattern& antenna, double freq_mhz) {
  const auto* mask = std::ranges::find_if(off_axis_masks, [&](const OffAxisMask& band) {
    return freq_mhz >= band.from_mhz && freq_mhz <= band.to_mhz;
  });
  if (mask == off_axis_masks.end()) return std::nullopt;
  DensityLimit limit{HUGE_VAL, 0.0};
  for (auto hundredths = std::lround(mask->from_deg * 100.0); hundredths <= 18'000; ++hundredths) {
    const double angle_deg = static_cast<double>(hundredths) / 100.0;
    const double room_db = mask->eirp_dbw_mhz(angle_deg) - antenna.off_axis_gain_dbi(angle_deg);
    // Where pattern and mask run parallel, the first angle stands.
    if (room_db < limit.power_dbw_mhz - 1e-9) limit = {room_db, angle_deg};
  }
  return limit;
}

}  // namespace guardband::radio
