#pragma once

#include "guardband/core/maths.hpp"

namespace guardband::core {

/// The standard normal deviate not exceeded with this probability, which is strictly within 0 to 1.
/// Wichura, "Algorithm AS 241: The Percentage Points of the Normal Distribution", routine PPND7:
/// right to one part in 1e7.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real normal_quantile(Real probability) {
  const Real centred = probability - 0.5;
  const Real r = 0.180625 - centred * centred;
  const Real middle = centred *
                      polynomial(r, 3.3871327179, 50.434271938, 159.29113202, 59.10937472) /
                      polynomial(r, 1.0, 17.895169469, 78.757757664, 67.1875636);
  const auto in_tail = abs(centred) > 0.425;
  if (!any(in_tail)) return middle;

  const Real depth = sqrt(-log(min(probability, 1.0 - probability)));
  const Real near = depth - 1.6;
  Real tail = polynomial(near, 1.4234372777, 2.75681539, 1.3067284816, 0.17023821103) /
              polynomial(near, 1.0, 0.7370016425, 0.12021132975);
  if (any(depth > 5.0)) {
    const Real far = depth - 5.0;
    tail = select(depth > 5.0,
                  polynomial(far, 6.657905115, 3.081226386, 0.42868294337, 0.017337203997) /
                      polynomial(far, 1.0, 0.24197894225, 0.012258202635),
                  tail);
  }
  return select(in_tail, select(centred < 0.0, -tail, tail), middle);
}

/// The probability that a standard normal deviate is below this one.
[[nodiscard]] inline double normal_cdf(double deviate) {
  return 0.5 * std::erfc(-deviate / std::numbers::sqrt2);
}

}  // namespace guardband::core
