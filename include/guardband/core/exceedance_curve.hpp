#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "guardband/core/histogram.hpp"
#include "guardband/core/intervals.hpp"

namespace guardband::core {

/// A distribution that is worked out from samples, and is not a plain count of them.
struct ExceedanceCurve {
  /// What the counts of `histogram` add up to.
  static constexpr std::uint64_t whole = 1'000'000'000'000;

  int first_bin = 0;  ///< As a Histogram numbers them.
  /// The share that is above minus infinity, and then that above each bin. The last holds beyond.
  std::vector<Estimate> shares{{}};

  /// An end that the curve does not bound is infinite.
  [[nodiscard]] Estimate value_exceeded(double exceeded_pct) const;
  [[nodiscard]] Estimate share_above_pct(double limit) const;
  [[nodiscard]] Histogram histogram() const;
  /// By the nearest whole number of bins.
  [[nodiscard]] ExceedanceCurve shifted(double offset) const;
};

/// What the largest of some samples suggest of those that a longer run would find beyond them. The
/// share above a level falls by a factor e with each `scale`, which is twice what they show.
struct UnseenTail {
  explicit UnseenTail(const Histogram& samples);

  /// How much rarer than the largest sample a level is: from 1 down to 0.
  [[nodiscard]] double factor_at(int bin) const;
  /// How far beyond the largest sample that is worth following.
  [[nodiscard]] double reach() const { return std::min(15.0 * scale, 60.0); }

  double largest = 0.0;
  double scale = 0.0;
};

/// Bounds of the 95 % interval of a sum of weighted counts, from its variance: the gamma interval
/// of Fay and Feuer, "Confidence intervals for directly standardized rates". `next_weight` is that
/// of one more event. With equal weights it is the interval of a Poisson count.
[[nodiscard]] Estimate weighted_count(double sum, double variance, double next_weight);

struct Stratum {
  double share;  ///< Of the whole population.
  const Histogram* samples;
};

/// The population's distribution from independent samples of each stratum. The other strata stand
/// in for any that has none, and the bounds allow for all that it may hold.
[[nodiscard]] ExceedanceCurve mix_strata(std::span<const Stratum> strata);

}  // namespace guardband::core
