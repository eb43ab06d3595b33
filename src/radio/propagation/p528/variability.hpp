#pragma once

// How the loss varies with time: P.528-5, §12 to §15.

#include "radio/propagation/p528/constants.hpp"

namespace guardband::radio::p528 {

/// Sets the long-term variation of a prediction that has its `ground_db` and its rays. Returns A_Y,
/// by which the median is lowered so that the signal stays near that of free space.
double set_long_term_variation(const Model& model, double horizon_km, double distance_km,
                               Prediction& prediction);

struct SightMultipath {
  double reflected_share;  ///< Of the direct field.
  double lag_turns;        ///< Of the reflected ray.
  double lowering_db;      ///< A_Y.
  double ray_km;
};

/// K within the horizon.
[[nodiscard]] double multipath_in_sight_db(const Model& model, const SightMultipath& path);

/// K beyond it.
[[nodiscard]] double multipath_out_of_sight_db(double at_horizon_db, double scatter_angle_rad);

}  // namespace guardband::radio::p528
