#pragma once

// Loss from a station indoors to a small earth station on a building of the same city, as in the
// HDFSS studies made with SHARC. Buildings are 120 m along x by 50 m along y, with 30 m streets.

#include "guardband/radio/propagation/free_space.hpp"
#include "guardband/radio/propagation/p1411.hpp"
#include "guardband/radio/propagation/p526.hpp"

namespace guardband::radio {

inline constexpr double building_length_m = 120.0;
inline constexpr double building_depth_m = 50.0;

struct CityBlock {
  CityBlock() = default;
  CityBlock(ShortPath path, double freq_mhz)
      : open(free_space_model(freq_mhz).clear),
        clear(p1411_law(path, true, freq_mhz)),
        obstructed(p1411_law(path, false, freq_mhz)),
        wavelength_m(core::wavelength_m(freq_mhz)) {}

  LogDistanceLaw open;
  LogDistanceLaw clear;
  LogDistanceLaw obstructed;
  double wavelength_m = 0.0;
};

/// Whether a point, measured from the middle of a building, is in it, to within 5 %.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE auto is_in_building(Real x_m, Real y_m) {
  return abs(x_m) <= 0.525 * building_length_m && abs(y_m) <= 0.525 * building_depth_m;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real shadowed_loss_db(Real log10_distance_m, Real deviate,
                                                     const LogDistanceLaw& law) {
  return median_loss_db(log10_distance_m, law) + deviate * law.shadowing_db;
}

/// To a dish in the middle of a roof: free space to 35 m, P.1411's clear loss from 55 to 100 m and
/// its obstructed loss from 260 m, with straight lines between.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real over_roofs_loss_db(Real distance_m, Real deviate,
                                                       const CityBlock& block) {
  constexpr double log10_35 = 1.5440680444;
  constexpr double log10_55 = 1.7403626895;
  constexpr double log10_260 = 2.414973348;
  const Real decades = log10(distance_m);
  const Real open_db = median_loss_db(min(decades, log10_35), block.open);
  const Real clear_db = shadowed_loss_db(min(max(decades, log10_55), 2.0), deviate, block.clear);
  const Real obstructed_db = shadowed_loss_db(max(decades, log10_260), deviate, block.obstructed);
  const Real to_clear = min(max((distance_m - 35.0) * (1.0 / 20.0), 0.0), 1.0);
  const Real to_obstructed = min(max((distance_m - 100.0) * (1.0 / 160.0), 0.0), 1.0);
  return open_db + to_clear * (clear_db - open_db) + to_obstructed * (obstructed_db - clear_db);
}

/// Through the floors of the dish's own building, at 50 dB for each 3 m begun.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real floors_loss_db(Real below_dish_m) {
  return 50.0 * max(floor(below_dish_m / 3.0) + 1.0, 0.0);
}

/// Over the edge of the roof, 1 m below the dish, from a station outside that building.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real roof_edge_loss_db(Real x_m, Real y_m, Real below_dish_m,
                                                      const CityBlock& block) {
  const Real ground_m = sqrt(square(x_m) + square(y_m));
  const Real share_over_roof =
      1.0 /
      max(max(abs(x_m) * (2.0 / building_length_m), abs(y_m) * (2.0 / building_depth_m)), 1.0);
  const Real edge_above_ray_m = below_dish_m * share_over_roof - 1.0;
  const Real to_dish_m = sqrt(square(ground_m * share_over_roof) + 1.0);
  const Real to_station_m =
      sqrt(square(ground_m * (1.0 - share_over_roof)) + square(below_dish_m - 1.0));
  return knife_edge_loss_db(  // Rec. ITU-R P.526-15, eq. (26)
      edge_above_ray_m *
      sqrt((1.0 / to_dish_m + 1.0 / max(to_station_m, 1e-3)) * (2.0 / block.wavelength_m)));
}

/// To a dish in the middle of the wall that faces +y: free space from its own building, P.1411's
/// clear loss from the building across the street, and its obstructed loss from elsewhere.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real wall_mounted_loss_db(Real x_m, Real y_m, Real distance_m,
                                                         Real deviate, const CityBlock& block) {
  constexpr double street_m = 30.0;
  const Real decades = log10(distance_m);
  const Real elsewhere_db = select(is_in_building(x_m, y_m - (street_m + building_depth_m / 2.0)),
                                   shadowed_loss_db(decades, deviate, block.clear),
                                   shadowed_loss_db(decades, deviate, block.obstructed));
  return select(is_in_building(x_m, y_m + building_depth_m / 2.0),
                median_loss_db(decades, block.open), elsewhere_db);
}

}  // namespace guardband::radio
