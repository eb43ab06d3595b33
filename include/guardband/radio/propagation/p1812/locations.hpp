#pragma once

// How the loss varies between the places that a receiver outdoors may have within a small area:
// Rec. ITU-R P.1812-8, Annex 1, eqs. (64) to (69).

#include <cstddef>

#include "guardband/radio/propagation/p452/climate.hpp"

namespace guardband::radio::p1812 {

/// Its default has no variation.
struct LocationSpread {
  double sigma_db = 0.0;
  /// Whether it shrinks to nothing as the antenna rises 10 m above the ground cover.
  bool falls_with_height = false;

  /// For a square area of this width: eq. (64).
  [[nodiscard]] static LocationSpread over(double width_m, double freq_ghz) {
    return {(0.52 + 0.024 * freq_ghz) * std::pow(width_m, 0.28), true};
  }

  /// For a receiver at this sample. There is none at sea.
  [[nodiscard]] double sigma_db_at(const geo::Profile& profile, std::size_t sample,
                                   double height_m) const {
    if (!profile.zones.empty() && profile.zones[sample] == geo::Zone::sea) return 0.0;
    if (!falls_with_height) return sigma_db;
    const double cover_m = profile.cover_m.empty() ? 0.0 : profile.cover_m[sample];
    return sigma_db * clamp_to(1.0 - 0.1 * (height_m - cover_m), 0.0, 1.0);  // (65)
  }
};

/// -I(p_L/100): by how many standard deviations the loss at a share of locations is above the
/// median.
[[nodiscard]] inline double location_deviate(double location_pct) {
  constexpr double least_pct = 1e-4;
  const double deviate =
      p452::inverse_normal(log10(max(min(location_pct, 100.0 - location_pct), least_pct)));
  return location_pct <= 50.0 ? deviate : -deviate;
}

}  // namespace guardband::radio::p1812
