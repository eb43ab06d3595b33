#pragma once

#include "guardband/core/maths.hpp"

namespace guardband::radio {

/// Loss over a single knife edge: Rec. ITU-R P.526-15, eq. (31).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real knife_edge_loss_db(Real nu) {
  const Real shifted = max(nu, -0.78) - 0.1;
  return select(nu > -0.78, 6.9 + 20.0 * log10(sqrt(square(shifted) + 1.0) + shifted), Real(0.0));
}

}  // namespace guardband::radio
