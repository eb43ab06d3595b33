#pragma once

// Beamforming arrays: Rec. ITU-R M.2101-0, §5, Tables 3 and 4. Directions are in the panel's frame.

#include <optional>

#include "guardband/core/lookup.hpp"
#include "guardband/radio/antenna/direction.hpp"
#include "guardband/radio/antenna/pattern_table.hpp"

namespace guardband::radio {

struct ArrayElement {
  double gain_dbi = 5.0;
  double beamwidth_h_deg = 65.0;
  double beamwidth_v_deg = 65.0;
  double front_to_back_db = 30.0;
  double sidelobe_v_db = 30.0;
  double slope = 12.0;
};

/// Equally spaced radiators along one axis of the panel.
struct ArrayLine {
  double count = 1.0;
  double spacing = 0.5;  ///< In wavelengths.
};

struct AngleRange {
  double min_deg = 0.0;
  double max_deg = 0.0;
};

struct SteeringLimits {
  AngleRange azimuth{-180.0, 180.0};  ///< Anticlockwise from the panel's azimuth.
  AngleRange elevation{-90.0, 90.0};  ///< From the horizon, whatever the panel's tilt.
};

struct Array {
  ArrayElement element;
  std::optional<PatternTable> other_element;  ///< A pattern of the registry in its place.
  ArrayLine horizontal;
  ArrayLine vertical;
  /// A column of elements with a fixed tilt behind each port: 3GPP TR 38.803, §5.2.3.2.4.
  ArrayLine subarray;
  double subarray_sin_downtilt = 0.0;
  std::optional<SteeringLimits> steering;
  std::optional<double> min_gain_dbi;

  /// What normalising adds: to one element, and to a beam by its |y| and z.
  double element_correction_db = 0.0;
  std::optional<core::Lookup2d> beam_correction_db;
};

/// Scales the element and every beam to radiate the power that they are fed.
void normalise(Array& array);

[[nodiscard]] double peak_gain_dbi(const Array& array);

/// Whether a beam at these sines of the steering angle, at most, has a grating lobe in real space.
[[nodiscard]] constexpr bool has_grating_lobe(const ArrayLine& line, double steering_sine) {
  return line.count > 1.0 && line.spacing * (1.0 + steering_sine) > 1.0 + 1e-9;
}

/// A steered beam: its direction cosines along the panel's two axes.
template <class Real>
struct Beam {
  Real y;
  Real z;
  Real correction_db;
};

/// A gain in two factors, so that a link budget needs one exponential and no logarithm.
template <class Real>
struct Gain {
  Real db;
  Real ratio;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real total_dbi(const Gain<Real>& gain) {
  return gain.db + core::to_db(max(gain.ratio, 1e-30));
}

/// Table 3, without normalising.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real element_gain_dbi(const ArrayElement& element,
                                                     const Direction<Real>& direction) {
  const Real horizontal_db =
      square(azimuth_deg_of(direction)) * (element.slope / square(element.beamwidth_h_deg));
  const Real vertical_db =
      square(elevation_deg_of(direction)) * (element.slope / square(element.beamwidth_v_deg));
  return element.gain_dbi -
         min(horizontal_db + min(vertical_db, element.sidelobe_v_db), element.front_to_back_db);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real element_gain_dbi(const Array& array,
                                                     const Direction<Real>& direction) {
  if (array.other_element) return pattern_gain_dbi(*array.other_element, direction);
  return element_gain_dbi(array.element, direction);
}

/// One axis of the double sum of Table 4, in closed form: sin²(N π t) / (N sin²(π t)). `offset` is
/// the direction cosine less the beam's.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real line_factor(const ArrayLine& line, Real offset) {
  if (line.count == 1.0) return Real(1.0);
  // It repeats with every whole t, and tends to N there: the main lobe and the grating lobes.
  const Real cycles = offset * line.spacing;
  if (line.count == 4.0 || line.count == 8.0) {
    // For the usual sizes, doubling the angle is cheaper: it is N cos²(π t) cos²(2π t) cos²(4π t).
    const Real first = square(sin_pi_unsigned(cycles + 0.5));
    const Real second = square(first * 2.0 - 1.0);
    return line.count == 4.0 ? first * second * 4.0
                             : first * second * square(second * 2.0 - 1.0) * 8.0;
  }
  const Real t = max(abs(cycles - round_to_even(cycles)), 1e-9);
  return square(sin_pi_unsigned(t * line.count) / sin_pi_unsigned(t)) * (1.0 / line.count);
}

/// Table 4. `element_dbi` is element_gain_dbi of the same direction, which beams can share.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Gain<Real> beam_gain(const Array& array, const Beam<Real>& beam,
                                                    const Direction<Real>& direction,
                                                    Real element_dbi) {
  const Gain<Real> gain{element_dbi + beam.correction_db,
                        line_factor(array.horizontal, direction.y - beam.y) *
                            line_factor(array.vertical, direction.z - beam.z) *
                            line_factor(array.subarray, direction.z + array.subarray_sin_downtilt)};
  if (!array.min_gain_dbi) return gain;
  return {max(total_dbi(gain), *array.min_gain_dbi), Real(1.0)};
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Gain<Real> beam_gain(const Array& array, const Beam<Real>& beam,
                                                    const Direction<Real>& direction) {
  return beam_gain(array, beam, direction, element_gain_dbi(array, direction));
}

/// The gain towards the target that the beam was steered at. Without limits or sub-arrays that is
/// the peak of the array factor, which saves working it out.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real served_gain_dbi(const Array& array, const Beam<Real>& beam,
                                                    const Direction<Real>& target) {
  if (array.steering || array.min_gain_dbi || array.subarray.count > 1.0) {
    return total_dbi(beam_gain(array, beam, target));
  }
  return element_gain_dbi(array, target) + beam.correction_db +
         core::to_db(Real(array.horizontal.count * array.vertical.count));
}

/// The gain of one element alone, as for emissions that the array does not focus.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real unfocused_gain_dbi(const Array& array, Real element_dbi) {
  const Real gain_dbi = element_dbi + array.element_correction_db;
  return array.min_gain_dbi ? max(gain_dbi, *array.min_gain_dbi) : gain_dbi;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Beam<Real> beam_along(const Array& array,
                                                     const Direction<Real>& direction) {
  if (!array.beam_correction_db) return {direction.y, direction.z, Real(0.0)};
  return {direction.y, direction.z,
          core::interpolate(*array.beam_correction_db, abs(direction.y), direction.z)};
}

/// The beam that comes nearest to `target`, a direction on the ground, within the steering limits.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Beam<Real> steer(const Array& array, const Facing<Real>& panel,
                                                const Direction<Real>& target) {
  if (!array.steering) return beam_along(array, seen_from(panel, target));
  const SinCos<Real> zero{Real(0.0), Real(1.0)};
  const Direction<Real> level = seen_from(Facing<Real>{panel.azimuth, zero}, target);
  const auto& [azimuth, elevation] = *array.steering;
  const Facing<Real> allowed =
      facing_deg(clamp_to(azimuth_deg_of(level), azimuth.min_deg, azimuth.max_deg),
                 clamp_to(elevation_deg_of(level), elevation.min_deg, elevation.max_deg));
  return beam_along(array, seen_from(Facing<Real>{zero, panel.elevation}, along(allowed)));
}

}  // namespace guardband::radio
