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
  return value_exceeded(samples, exceeded_pct, samples.total());
}

Estimate value_exceeded(const Histogram& samples, double exceeded_pct, std::uint64_t group_count) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto total = static_cast<double>(samples.total());
  const auto at_rank = [&](double rank) {
    return samples.nth_largest(static_cast<std::uint64_t>(std::min(std::max(rank, 1.0), total)));
  };
  // The count of independent samples above the true quantile is binomial.
  const double share = exceeded_pct / 100.0;
  const std::uint64_t fewest = binomial_quantile(group_count, share, one_tail);
  const std::uint64_t most = binomial_quantile(group_count, share, 1.0 - one_tail);
  const double group_size = total / static_cast<double>(std::max<std::uint64_t>(group_count, 1));
  // The nudge keeps 0.01 % of a million at 100 despite rounding.
  return {
      .value = at_rank(total * share + 1.0 + 1e-6),
      .low = most < group_count ? at_rank(static_cast<double>(most + 1) * group_size) : -infinity,
      .high = fewest > 0 ? at_rank(static_cast<double>(fewest) * group_size) : infinity};
}

std::uint64_t samples_needed(double exceeded_pct) {
  const double rarer_share = std::min(exceeded_pct, 100.0 - exceeded_pct) / 100.0;
  return static_cast<std::uint64_t>(std::ceil(std::log(one_tail) / std::log1p(-rarer_share)));
}

}  // namespace guardband::core
