#pragma once

#include <cstdint>

#include "guardband/core/random.hpp"
#include "studies/gso_arc/aggregate.hpp"

namespace guardband::studies::gso_arc {

/// In how many of `trials` draws the sum of `terms` is above `threshold`.
[[nodiscard]] std::int64_t count_exceedances(const Terms& terms, double threshold,
                                             std::int64_t trials, core::RandomSequence random);

}  // namespace guardband::studies::gso_arc
