#pragma once

// A region laid flat around its centre, and lifted back onto a sphere. The plane is Lambert's
// azimuthal equal-area projection, x east and y north: a density per km² is the same everywhere on
// it, and the way back to three dimensions needs one square root.

#include <array>

#include "guardband/core/units.hpp"

namespace guardband::geo {

inline constexpr double sphere_radius_m = core::mean_earth_radius_km * 1000.0;

struct PlanePoint {
  double x_m = 0.0;
  double y_m = 0.0;
  double north_deg = 0.0;  ///< Where true north lies there, clockwise from the y axis.
};

class EqualAreaPlane {
 public:
  EqualAreaPlane(double centre_lat_deg, double centre_lon_deg)
      : lat_deg_(centre_lat_deg), lon_deg_(centre_lon_deg) {}

  /// Keeps the distance and the bearing from the centre that the point has on WGS 84.
  [[nodiscard]] PlanePoint of_ground(double lat_deg, double lon_deg) const;
  /// Keeps the angle at the Earth's centre instead, as the look angles to a satellite need.
  [[nodiscard]] PlanePoint below_satellite(double lat_deg, double lon_deg) const;
  /// The latitude and longitude that of_ground takes to this point.
  [[nodiscard]] std::array<double, 2> lat_lon_deg(double x_m, double y_m) const;

 private:
  double lat_deg_;
  double lon_deg_;
};

/// The plane's axes as carried along the sphere to a point, in the frame of the centre.
template <class Real>
struct LocalAxes {
  std::array<Real, 3> x;
  std::array<Real, 3> y;
  std::array<Real, 3> up;
};

/// The rotation whose quaternion is (w, a, b, 0).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE LocalAxes<Real> local_axes(Real x_m, Real y_m) {
  const Real a = y_m * (-0.5 / sphere_radius_m);
  const Real b = x_m * (0.5 / sphere_radius_m);
  const Real twice_w = 2.0 * sqrt(max(1.0 - a * a - b * b, 0.0));
  return {{1.0 - 2.0 * b * b, 2.0 * a * b, -twice_w * b},
          {2.0 * a * b, 1.0 - 2.0 * a * a, twice_w * a},
          {twice_w * b, -twice_w * a, 1.0 - 2.0 * (a * a + b * b)}};
}

/// A point above the sphere, from the ground at the centre.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE std::array<Real, 3> on_sphere_m(Real x_m, Real y_m, Real height_m,
                                                               const LocalAxes<Real>& axes) {
  // The drop is not taken as a difference of two radii, which single precision could not hold.
  const Real drop_m = (x_m * x_m + y_m * y_m) * (0.5 / sphere_radius_m);
  const Real radius_m = height_m + sphere_radius_m;
  return {axes.up[0] * radius_m, axes.up[1] * radius_m, axes.up[2] * height_m - drop_m};
}

}  // namespace guardband::geo
