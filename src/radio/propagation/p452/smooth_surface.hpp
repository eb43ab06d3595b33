#pragma once

// The smooth surfaces that stand in for the terrain: Rec. ITU-R P.452-17, Attachment 2, §5.1.6.

#include <algorithm>

#include "guardband/core/maths.hpp"
#include "guardband/radio/propagation/p452/geometry.hpp"

namespace guardband::radio::p452 {

/// How far the terrain rises above the straight ray on a flat Earth: eq. (165).
struct Obstruction {
  double height_m;
  double tx_slope_m_km;
  double rx_slope_m_km;
};

/// The surface that ducts follow.
struct DuctSurface {
  double tx_amsl_m;
  double slope_m_km;
};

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

/// The least-squares line through a growing profile.
class SurfaceFit {
 public:
  explicit SurfaceFit(double first_m) : first_m_(first_m), last_m_(first_m) {}

  void extend(double distance_km, double height_m) {
    FitSums<double> step;
    step.add_step(length_km_, last_m_, distance_km, height_m);
    extend(distance_km, height_m, step);
  }

  /// By several steps, whose sums are known.
  void extend(double distance_km, double height_m, FitSums<double> steps) {
    v1_ += steps.v1;
    v2_ += steps.v2;
    length_km_ = distance_km;
    last_m_ = height_m;
  }

  /// Sets the heights for diffraction and ducting in a path that has its antennas' heights.
  DuctSurface describe(const Obstruction& obstruction, Geometry<double>& path) const {
    const double per_km = 1.0 / length_km_;
    const double tx_fit_m = (2.0 * v1_ - v2_ * per_km) * per_km;  // (163)
    const double rx_fit_m = (v2_ * per_km - v1_) * per_km;        // (164)

    path.mean_ground_m = 0.5 * v1_ * per_km;
    const double slopes_m_km = obstruction.tx_slope_m_km + obstruction.rx_slope_m_km;
    const double lowering_km =
        obstruction.height_m > 0.0 && slopes_m_km > 0.0 ? obstruction.height_m / slopes_m_km : 0.0;
    path.tx_smooth_m =
        std::min(tx_fit_m - lowering_km * obstruction.tx_slope_m_km, first_m_);  // (166), (167)
    path.rx_smooth_m = std::min(rx_fit_m - lowering_km * obstruction.rx_slope_m_km, last_m_);

    const double tx_duct_m = std::min(tx_fit_m, first_m_);  // (168)
    const double rx_duct_m = std::min(rx_fit_m, last_m_);
    path.tx_effective_m = path.tx_amsl_m - tx_duct_m;  // (170)
    path.rx_effective_m = path.rx_amsl_m - rx_duct_m;
    return {tx_duct_m, (rx_duct_m - tx_duct_m) * per_km};  // (169)
  }

 private:
  double first_m_;
  double last_m_;
  double length_km_ = 0.0;
  double v1_ = 0.0;
  double v2_ = 0.0;
};

/// The tangents of both horizon angles, eqs. (152) to (157), from the steepest rays to the terrain
/// as slopes above the straight ray. Within sight, each antenna looks at the other.
inline void describe_horizon_angles(double tx_slope_m_km, double rx_slope_m_km, double radius_km,
                                    Geometry<double>& path) {
  const double ray_m_km = (path.rx_amsl_m - path.tx_amsl_m) / path.length_km;
  const double dip = path.length_km * (0.5 / radius_km);
  path.obstruction_m_km = tx_slope_m_km;
  path.tx_horizon_tan = (std::max(tx_slope_m_km, 0.0) + ray_m_km) * 1e-3 - dip;
  path.rx_horizon_tan = (std::max(rx_slope_m_km, 0.0) - ray_m_km) * 1e-3 - dip;
}

}  // namespace guardband::radio::p452
