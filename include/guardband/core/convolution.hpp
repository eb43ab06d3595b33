#pragma once

#include "guardband/core/exceedance_curve.hpp"
#include "guardband/core/histogram.hpp"

namespace guardband::core {

/// The distribution of the sum of `count` independent powers, from independent samples of one. All
/// are in decibels. A fraction of a count, which should be above 4, scales every cumulant alike.
///
/// The bounds are the same sums for the two bounds of the samples' own distribution. The upper has
/// an UnseenTail beyond the largest sample. They also allow for a count that varies by a small
/// `count_spread`, which shows only where the powers hardly vary themselves.
[[nodiscard]] ExceedanceCurve power_sum_distribution(const Histogram& samples_db, double count,
                                                     double count_spread = 0.0);

}  // namespace guardband::core
