#pragma once

#include <cstdint>

#include "guardband/core/histogram.hpp"

namespace guardband::core {

/// An estimate with its two-sided 95 % confidence interval.
struct Estimate {
  double value = 0.0;
  double low = 0.0;
  double high = 0.0;
};

/// The value exceeded by this share of the samples. The interval comes from order statistics, so it
/// holds for any distribution; an end that too few samples cannot bound is infinite.
[[nodiscard]] Estimate value_exceeded(const Histogram& samples, double exceeded_pct);

/// The same where the samples come in groups that are not independent within themselves. The
/// interval is that of one sample a group, which is on the safe side.
[[nodiscard]] Estimate value_exceeded(const Histogram& samples, double exceeded_pct,
                                      std::uint64_t group_count);

/// The fewest independent samples that bound that interval on both sides.
[[nodiscard]] std::uint64_t samples_needed(double exceeded_pct);

}  // namespace guardband::core
