#pragma once

#include <cstddef>
#include <span>

#include "radio/propagation/p452/smooth_surface.hpp"

namespace guardband::radio::p452 {

/// The extremes of a profile as seen from the straight ray between the antennas.
struct Extremes {
  Obstruction<double> highest;
  double nu;
  std::size_t tx_horizon;
  std::size_t rx_horizon;
};

/// A profile of four samples or more, under the straight ray.
struct ScannedProfile {
  std::span<const double> distance_km;
  std::span<const double> height_m;  ///< Empty for a level surface at 0.
  double tx_amsl_m;
  double rx_amsl_m;
  double bulge_m_km2;  ///< 500 over the Earth's radius in km.
  double wavelength_m;
};

/// Ties go as Attachment 2, §5.1 has them. Every instruction set gives the same bits.
[[nodiscard]] Extremes scan(const ScannedProfile& profile);

[[nodiscard]] FitSums<double> fit_surface(std::span<const double> distance_km,
                                          std::span<const double> ground_m);

/// The most that the ground stands above the surface.
[[nodiscard]] double highest_above_m(std::span<const double> distance_km,
                                     std::span<const double> ground_m, DuctSurface<double> surface);

}  // namespace guardband::radio::p452
