#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "guardband/core/histogram.hpp"

namespace guardband::core {

/// An estimate with its two-sided 95 % confidence interval.
struct Estimate {
  double value = 0.0;
  double low = 0.0;
  double high = 0.0;
};

/// For the smaller of two quantities.
[[nodiscard]] inline Estimate least_of(const Estimate& one, const Estimate& other) {
  return {std::min(one.value, other.value), std::min(one.low, other.low),
          std::min(one.high, other.high)};
}

/// For one that is known exactly.
[[nodiscard]] constexpr Estimate exactly(double value) { return {value, value, value}; }

/// The value exceeded by this share of the samples. The interval comes from order statistics, so it
/// holds for any distribution; an end that too few samples cannot bound is infinite.
[[nodiscard]] Estimate value_exceeded(const Histogram& samples, double exceeded_pct);

/// The same where the samples come in groups that are not independent within themselves. The
/// interval is that of one sample a group, which is on the safe side.
[[nodiscard]] Estimate value_exceeded(const Histogram& samples, double exceeded_pct,
                                      std::uint64_t group_count);

/// The share in % of the samples that are above `limit`, with the interval of Clopper and Pearson
/// for this many independent ones.
[[nodiscard]] Estimate share_above_pct(const Histogram& samples, double limit,
                                       std::uint64_t group_count);

/// The most of so many independent samples that may be above a limit, if the interval is to show
/// that it is exceeded less often than this. Nothing if they are too few.
[[nodiscard]] std::optional<std::uint64_t> most_above(double exceeded_pct,
                                                      std::uint64_t sample_count);

/// The ratio of two sums, from independent batches of equal size that each have a part of both.
[[nodiscard]] Estimate ratio_of_sums(std::span<const double> numerators,
                                     std::span<const double> denominators);

/// The fewest independent samples that bound that interval on both sides.
[[nodiscard]] std::uint64_t samples_needed(double exceeded_pct);

}  // namespace guardband::core
