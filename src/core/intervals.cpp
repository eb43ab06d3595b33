#include "guardband/core/intervals.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <limits>

namespace guardband::core {
namespace {

constexpr double one_tail = 0.025;

/// The smallest k with P(X <= k) above `level`, for X binomial.
std::uint64_t binomial_quantile(std::uint64_t trials, double chance, double level) {
  std::uint64_t low = 0;
  std::uint64_t high = trials;
  while (low < high) {
    const std::uint64_t k = low + (high - low) / 2;
    const double at_most_k =
        boost::math::ibetac(static_cast<double>(k + 1), static_cast<double>(trials - k), chance);
    if (at_most_k > level) {
      high = k;
    } else {
      low = k + 1;
    }
  }
  return low;
}

}  // namespace

Estimate value_exceeded(const Histogram& samples, double exceeded_pct) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const std::uint64_t total = samples.total();
  const double share = exceeded_pct / 100.0;
  // The count of samples above the true quantile is binomial. The nudge keeps 0.01 % of a million
  // at 100 despite rounding.
  const auto expected = static_cast<std::uint64_t>(static_cast<double>(total) * share + 1e-6);
  const std::uint64_t fewest = binomial_quantile(total, share, one_tail);
  const std::uint64_t most = binomial_quantile(total, share, 1.0 - one_tail);
  return {.value = samples.nth_largest(std::min(expected + 1, total)),
          .low = most < total ? samples.nth_largest(most + 1) : -infinity,
          .high = fewest > 0 ? samples.nth_largest(fewest) : infinity};
}

std::uint64_t samples_needed(double exceeded_pct) {
  const double rarer_share = std::min(exceeded_pct, 100.0 - exceeded_pct) / 100.0;
  return static_cast<std::uint64_t>(std::ceil(std::log(one_tail) / std::log1p(-rarer_share)));
}

}  // namespace guardband::core
