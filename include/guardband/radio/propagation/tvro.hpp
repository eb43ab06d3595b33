#pragma once

// Paths in a town to a television receive-only dish: Fernandes and Linhares, "Coexistence
// conditions of LTE-advanced at 3400-3600 MHz with TVRO at 3625-4200 MHz in Brazil" (2017), in
// SHARC's reading. Each function gives what is added to free space.

#include "guardband/radio/propagation/p452/height_gain.hpp"

namespace guardband::radio {

/// The nominal clutter of Rec. ITU-R P.452-17, Table 4, and the shadowing among it.
struct TvroTown {
  double clutter_height_m = 0.0;
  double clutter_distance_m = 0.0;
  double shadowing_db = 0.0;
};

inline constexpr TvroTown tvro_urban{20.0, 20.0, 6.0};
inline constexpr TvroTown tvro_suburban{9.0, 25.0, 8.0};
inline constexpr double tvro_indoor_loss_db = 20.0;

/// From a mast to an antenna among the clutter.
struct TvroMastLaw {
  static constexpr double clear_m = 40.0;

  TvroMastLaw(const TvroTown& town, double height_m, double freq_mhz)
      : clutter_db(p452::clutter_loss_db(height_m, town.clutter_height_m,
                                         town.clutter_distance_m / 1000.0, freq_mhz / 1000.0)),
        ramp_m(10.0 * town.clutter_distance_m - clear_m),
        shadowing_db(town.shadowing_db) {}

  double clutter_db;
  double ramp_m;  ///< Beyond `clear_m` the clutter's loss grows evenly over this distance.
  double shadowing_db;
};

/// `deviate` is standard normal, or zero for no shadowing. No loss is below that of free space.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real tvro_mast_excess_db(Real slant_m, Real indoor_db, Real deviate,
                                                        const TvroMastLaw& law) {
  const Real share = min(max((slant_m - TvroMastLaw::clear_m) * (1.0 / law.ramp_m), 0.0), 1.0);
  return max(share * law.clutter_db + indoor_db + deviate * law.shadowing_db, 0.0);
}

/// From a user in the street: a clear law and an obstructed one, which change over around 70 m.
/// Both are for 3.5 GHz, and take no frequency.
[[nodiscard]] inline double tvro_user_excess_db(double slant_m, double free_space_db,
                                                double indoor_db, double deviate) {
  const double decades = log10(slant_m / 1000.0);
  const double clear_share = 0.5 - 0.5 * tanh((slant_m - 70.0) / 20.0);
  const double median_db = std::lerp(153.5 + 40.0 * decades, 102.93 + 20.0 * decades, clear_share);
  return max(median_db + indoor_db + 3.89 * deviate - free_space_db, 0.0);
}

}  // namespace guardband::radio
