#pragma once

// Diffraction and troposcatter, as losses over that of free space: P.528-5, §10 and §11.

#include "radio/propagation/p528/constants.hpp"

namespace guardband::radio::p528 {

/// For Model::ground_admittance.
[[nodiscard]] double surface_admittance(double freq_mhz, Polarisation polarisation);

struct DiffractionLine {
  double horizon_db = 0.0;
  double slope_db_km = 0.0;
};

[[nodiscard]] DiffractionLine diffraction_line(const Model& model, const Terminal& low,
                                               const Terminal& high);

struct Scatter {
  double loss_db = 0.0;
  double height_km = 0.0;  ///< Where the two horizon rays cross.
  double angle_rad = 0.0;  ///< Between them.
};

/// `gap_km` is the distance between the two horizons. Without a gap nothing scatters.
[[nodiscard]] Scatter troposcatter(const Model& model, const Terminal& low, const Terminal& high,
                                   double gap_km);

}  // namespace guardband::radio::p528
