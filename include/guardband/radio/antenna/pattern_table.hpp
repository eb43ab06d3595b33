#pragma once

#include <memory>

#include "guardband/core/lookup.hpp"
#include "guardband/radio/antenna/direction.hpp"
#include "guardband/radio/antenna/pattern.hpp"

namespace guardband::radio {

/// Any pattern of the registry, ready for a vector kernel.
struct PatternTable {
  PatternTable() = default;
  explicit PatternTable(std::shared_ptr<const Pattern> source);

  [[nodiscard]] double operator()(double azimuth_deg, double elevation_deg) const {
    return pattern->gain_dbi(azimuth_deg, elevation_deg);
  }

  std::shared_ptr<const Pattern> pattern;
  bool is_symmetric = false;
  /// Of a symmetric pattern: the gain over the logarithm of the squared chord from the boresight,
  /// which resolves the narrowest beam as finely as the widest.
  core::Lookup gain_over_chord_dbi;
};

/// `direction` is in the antenna's frame. Plain `double` asks the pattern itself, and so checks the
/// table.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real pattern_gain_dbi(const PatternTable& table,
                                                     const Direction<Real>& direction) {
  if (!table.is_symmetric) {
    return each_lane(table, azimuth_deg_of(direction), elevation_deg_of(direction));
  }
  const Real aside_squared = square(direction.y) + square(direction.z);
  if constexpr (std::is_same_v<Real, double>) {
    return table.pattern->off_axis_gain_dbi(
        core::to_degrees(atan2(sqrt(aside_squared), direction.x)));
  } else {
    const Real chord_squared = square(1.0 - direction.x) + aside_squared;
    return core::interpolate(table.gain_over_chord_dbi, log(max(chord_squared, 1e-30)));
  }
}

}  // namespace guardband::radio
