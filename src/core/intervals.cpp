#include "guardband/core/intervals.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

#include "guardband/core/memo.hpp"

namespace guardband::core {
namespace {

constexpr double one_tail = 0.025;

/// The smallest k with P(X <= k) above `level`, for X binomial.
std::uint64_t search_binomial(std::uint64_t trials, double chance, double level) {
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

std::uint64_t binomial_quantile(std::uint64_t trials, double chance, double level) {
  static Memo<std::tuple<std::uint64_t, double, double>, std::uint64_t> known(64);
  return known.get({trials, chance, level}, [&] { return search_binomial(trials, chance, level); });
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

Estimate share_above_pct(const Histogram& samples, double limit, std::uint64_t group_count) {
  if (samples.total() == 0 || group_count == 0) return {std::nan(""), 0.0, 100.0};
  std::uint64_t above = 0;
  int bin = samples.first_bin();
  for (const std::uint64_t count : samples.counts()) {
    if (Histogram::bin_centre(bin++) > limit + 1e-6) above += count;
  }
  const double share = static_cast<double>(above) / static_cast<double>(samples.total());
  const double hits = share * static_cast<double>(group_count);
  const double misses = (1.0 - share) * static_cast<double>(group_count);
  return {100.0 * share,
          hits > 0.0 ? 100.0 * boost::math::ibeta_inv(hits, misses + 1.0, one_tail) : 0.0,
          misses > 0.0 ? 100.0 * boost::math::ibetac_inv(hits + 1.0, misses, one_tail) : 100.0};
}

std::optional<std::uint64_t> most_above(double exceeded_pct, std::uint64_t sample_count) {
  const std::uint64_t fewest = binomial_quantile(sample_count, exceeded_pct / 100.0, one_tail);
  return fewest > 0 ? std::optional(fewest - 1) : std::nullopt;
}

Estimate ratio_of_sums(std::span<const double> numerators, std::span<const double> denominators) {
  const double whole = std::accumulate(denominators.begin(), denominators.end(), 0.0);
  const double ratio = std::accumulate(numerators.begin(), numerators.end(), 0.0) / whole;
  const auto count = static_cast<double>(numerators.size());
  if (count < 2.0) return {ratio, std::nan(""), std::nan("")};
  double squares = 0.0;
  for (std::size_t i = 0; i < numerators.size(); ++i)
    squares += std::pow(numerators[i] - ratio * denominators[i], 2);
  // Student's t, from the beta function that it is a case of.
  const double beta = boost::math::ibeta_inv(0.5 * (count - 1.0), 0.5, 2.0 * one_tail);
  const double t = std::sqrt((count - 1.0) * (1.0 - beta) / beta);
  const double reach = t * std::sqrt(squares * count / (count - 1.0)) / whole;
  return {ratio, ratio - reach, ratio + reach};
}

std::uint64_t samples_needed(double exceeded_pct) {
  const double rarer_share = std::min(exceeded_pct, 100.0 - exceeded_pct) / 100.0;
  return static_cast<std::uint64_t>(std::ceil(std::log(one_tail) / std::log1p(-rarer_share)));
}

}  // namespace guardband::core
