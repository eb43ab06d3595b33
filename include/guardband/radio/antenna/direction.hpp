#pragma once

#include "guardband/core/units.hpp"

namespace guardband::radio {

/// A unit vector. On the ground z is up; in an antenna's frame x is the boresight, y is to its
/// left.
template <class Real>
struct Direction {
  Real x;
  Real y;
  Real z;
};

/// Which way an antenna faces: anticlockwise from the x axis, and up from the horizontal.
template <class Real>
struct Facing {
  SinCos<Real> azimuth;
  SinCos<Real> elevation;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE SinCos<Real> sin_cos_deg(Real angle_deg) {
  return sin_cos_turns(angle_deg * (1.0 / 360.0));
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE SinCos<Real> angle_sum(const SinCos<Real>& a,
                                                      const SinCos<Real>& b) {
  return {a.sin * b.cos + a.cos * b.sin, a.cos * b.cos - a.sin * b.sin};
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Facing<Real> facing_deg(Real azimuth_deg, Real elevation_deg) {
  return {sin_cos_deg(azimuth_deg), sin_cos_deg(elevation_deg)};
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Direction<Real> along(const Facing<Real>& facing) {
  return {facing.elevation.cos * facing.azimuth.cos, facing.elevation.cos * facing.azimuth.sin,
          facing.elevation.sin};
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Direction<Real> reversed(const Direction<Real>& direction) {
  return {-direction.x, -direction.y, -direction.z};
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real azimuth_deg_of(const Direction<Real>& direction) {
  return core::to_degrees(atan2(direction.y, direction.x));
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real elevation_deg_of(const Direction<Real>& direction) {
  return core::to_degrees(asin(clamp_to(direction.z, -1.0, 1.0)));
}

/// A direction on the ground, as an antenna that faces this way sees it.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Direction<Real> seen_from(const Facing<Real>& antenna,
                                                         const Direction<Real>& direction) {
  const Real ahead = direction.x * antenna.azimuth.cos + direction.y * antenna.azimuth.sin;
  return {ahead * antenna.elevation.cos + direction.z * antenna.elevation.sin,
          direction.y * antenna.azimuth.cos - direction.x * antenna.azimuth.sin,
          direction.z * antenna.elevation.cos - ahead * antenna.elevation.sin};
}

}  // namespace guardband::radio
