#pragma once

// The smooth surfaces that stand in for the terrain: Rec. ITU-R P.452-17, Attachment 2, §5.1.6.

#include "guardband/core/maths.hpp"
#include "guardband/radio/propagation/p452/geometry.hpp"

namespace guardband::radio::p452 {

/// How far the terrain rises above the straight ray on a flat Earth: eq. (165).
template <class Real>
struct Obstruction {
  Real height_m;
  Real tx_slope_m_km;
  Real rx_slope_m_km;
};

/// The surface that ducts follow.
template <class Real>
struct DuctSurface {
  Real tx_amsl_m;
  Real slope_m_km;
};

/// For the least-squares line through a profile.
template <class Real>
struct FitSums {
  Real v1 = 0.0;
  Real v2 = 0.0;

  GUARDBAND_INLINE void add_step(Real from_km, Real from_m, Real to_km, Real to_m) {
    const Real step_km = to_km - from_km;
    v1 = v1 + step_km * (to_m + from_m);  // (161)
    v2 = v2 +
         step_km * (to_m * (2.0 * to_km + from_km) + from_m * (to_km + 2.0 * from_km));  // (162)
  }
};

/// Sets the heights for diffraction and ducting in a path that has its length and its antennas'
/// heights.
template <class Real>
GUARDBAND_INLINE DuctSurface<Real> describe_surfaces(const FitSums<Real>& sums, double tx_ground_m,
                                                     Real rx_ground_m,
                                                     const Obstruction<Real>& obstruction,
                                                     Geometry<Real>& path) {
  const Real per_km = 1.0 / path.length_km;
  const Real tx_fit_m = (2.0 * sums.v1 - sums.v2 * per_km) * per_km;  // (163)
  const Real rx_fit_m = (sums.v2 * per_km - sums.v1) * per_km;        // (164)

  path.mean_ground_m = 0.5 * sums.v1 * per_km;
  const Real slopes_m_km = obstruction.tx_slope_m_km + obstruction.rx_slope_m_km;
  const Real lowering_km = select(obstruction.height_m > 0.0 && slopes_m_km > 0.0,
                                  obstruction.height_m / slopes_m_km, Real(0.0));
  path.tx_smooth_m =
      min(tx_fit_m - lowering_km * obstruction.tx_slope_m_km, tx_ground_m);  // (166), (167)
  path.rx_smooth_m = min(rx_fit_m - lowering_km * obstruction.rx_slope_m_km, rx_ground_m);

  const Real tx_duct_m = min(tx_fit_m, tx_ground_m);  // (168)
  const Real rx_duct_m = min(rx_fit_m, rx_ground_m);
  path.tx_effective_m = path.tx_amsl_m - tx_duct_m;  // (170)
  path.rx_effective_m = path.rx_amsl_m - rx_duct_m;
  return {tx_duct_m, (rx_duct_m - tx_duct_m) * per_km};  // (169)
}

/// The tangents of both horizon angles, eqs. (152) to (157), from the steepest rays to the terrain
/// as slopes above the straight ray. Within sight, each antenna looks at the other.
template <class Real>
GUARDBAND_INLINE void describe_horizon_angles(Real tx_slope_m_km, Real rx_slope_m_km,
                                              double radius_km, Geometry<Real>& path) {
  const Real ray_m_km = (path.rx_amsl_m - path.tx_amsl_m) / path.length_km;
  const Real dip = path.length_km * (0.5 / radius_km);
  path.obstruction_m_km = tx_slope_m_km;
  path.tx_horizon_tan = (max(tx_slope_m_km, 0.0) + ray_m_km) * 1e-3 - dip;
  path.rx_horizon_tan = (max(rx_slope_m_km, 0.0) - ray_m_km) * 1e-3 - dip;
  path.horizon_tan_sum = (max(tx_slope_m_km, 0.0) + max(rx_slope_m_km, 0.0)) * 1e-3 - 2.0 * dip;
}

}  // namespace guardband::radio::p452
