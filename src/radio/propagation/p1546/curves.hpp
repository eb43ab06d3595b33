#pragma once

// The field of the curves at any distance, height, frequency and time: P.1546-6, Annex 5, §4 to §8.

#include "guardband/radio/propagation/p1546.hpp"

namespace guardband::radio::p1546 {

/// Eq. (2).
[[nodiscard]] double free_space_field_dbuv_m(double distance_km);
/// What the sea adds to that for each decade of rarity: eq. (3).
[[nodiscard]] double sea_enhancement_db(double distance_km);
/// The distance at which 0.6 of the first Fresnel zone just clears a smooth Earth: eq. (41).
[[nodiscard]] double fresnel_clearance_km(double freq_mhz, double h1_m, double h2_m);

struct CurveQuery {
  double distance_km;  ///< From 1 km.
  double h1_m;
  double sea_fraction;
  double most_dbuv_m;  ///< The greatest field of the whole path.
};

[[nodiscard]] double field_of_curves_dbuv_m(const Model& model, const TimeTerms& time,
                                            const CurveQuery& query);

}  // namespace guardband::radio::p1546
