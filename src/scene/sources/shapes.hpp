#pragma once

// Plane geometry of cells and hotspots.

#include "guardband/core/maths.hpp"

namespace guardband::scene {

template <class Real>
struct Offset {
  Real x;
  Real y;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Offset<Real> turned(const Offset<Real>& offset,
                                                   const SinCos<Real>& angle) {
  return {offset.x * angle.cos - offset.y * angle.sin, offset.x * angle.sin + offset.y * angle.cos};
}

/// A point uniform in the hexagon of radius 1 that has a corner on the x axis, from three uniform
/// numbers: one of its three rhombi, and a place within it.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Offset<Real> within_hexagon(Real which, Real first, Real second) {
  return turned(Offset<Real>{first - second * 0.5, second * (std::numbers::sqrt3 / 2.0)},
                sin_cos_turns(floor(which * 3.0) * (1.0 / 3.0)));
}

// Hotspots are sectors of 120 degrees. The following work in the frame of one of them, whose apex
// is the origin, whose radius is 1, and which faces along x.

/// Whether the segment of length 1 from `start` along `direction` meets that sector.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE auto segment_meets_sector(const Offset<Real>& start,
                                                         const Offset<Real>& direction) {
  // Cut the segment to the wedge, then take its point nearest the apex.
  Real from(0.0);
  Real to(1.0);
  for (const double side : {1.0, -1.0}) {
    const Real depth = start.x * std::numbers::sqrt3 + start.y * side;
    const Real slope = direction.x * std::numbers::sqrt3 + direction.y * side;
    const auto enters = slope >= 0.0;
    const Real crossing = select(enters, -depth, depth) / max(abs(slope), 1e-20);
    from = select(enters, max(from, crossing), from);
    to = select(enters, to, min(to, crossing));
  }
  const Real nearest = min(max(-(start.x * direction.x + start.y * direction.y), from), to);
  return from <= to &&
         square(start.x + direction.x * nearest) + square(start.y + direction.y * nearest) <= 1.0;
}

/// Whether either straight edge of the sector at `apex`, facing `facing`, meets that sector.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE auto edges_meet_sector(const Offset<Real>& apex,
                                                      const SinCos<Real>& facing) {
  constexpr double half_sqrt3 = std::numbers::sqrt3 / 2.0;
  return segment_meets_sector(apex, turned(Offset<Real>{0.5, half_sqrt3}, facing)) ||
         segment_meets_sector(apex, turned(Offset<Real>{0.5, -half_sqrt3}, facing));
}

/// Whether two sectors of radius 1 meet. `apart` leads from the apex of the first to that of the
/// second.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE auto sectors_meet(const Offset<Real>& apart,
                                                 const SinCos<Real>& first,
                                                 const SinCos<Real>& second) {
  const SinCos<Real> undo_first{-first.sin, first.cos};
  const Offset<Real> second_apex = turned(apart, undo_first);
  const Offset<Real> first_apex = turned(apart, SinCos<Real>{second.sin, -second.cos});
  const Offset<Real> turn = turned(Offset<Real>{second.cos, second.sin}, undo_first);
  // If no straight edge is involved, what they share is the lens of their circles, and that holds
  // the point halfway between the apexes.
  const Real distance = sqrt(square(apart.x) + square(apart.y));
  const auto share_lens = distance <= 2.0 && min(second_apex.x, first_apex.x) * 2.0 >= distance;
  return share_lens || edges_meet_sector(second_apex, SinCos<Real>{turn.y, turn.x}) ||
         edges_meet_sector(first_apex, SinCos<Real>{-turn.y, turn.x});
}

}  // namespace guardband::scene
