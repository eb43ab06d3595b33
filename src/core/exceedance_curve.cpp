#include "guardband/core/exceedance_curve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace guardband::core {
namespace {

constexpr double normal_975 = 1.959963984540054;

/// Wilson and Hilferty, "The distribution of chi-square".
double gamma_quantile(double mean, double variance, double deviate) {
  if (mean <= 0.0) return 0.0;
  const double spread = variance / (9.0 * mean * mean);
  return mean * std::pow(std::max(1.0 - spread + deviate * std::sqrt(spread), 0.0), 3);
}

/// One stratum, as the level rises through its samples.
struct RisingStratum {
  const Histogram& samples;
  double count = static_cast<double>(samples.total());
  double above = count - static_cast<double>(samples.minus_infinity_count());
  double weight = 0.0;  ///< Of one sample.
  UnseenTail tail{samples};

  void pass(int bin) {
    const int index = bin - samples.first_bin();
    if (index >= 0 && index < std::ssize(samples.counts()))
      above -= static_cast<double>(samples.counts()[index]);
  }
};

Estimate share_above(const std::vector<RisingStratum>& strata, int bin) {
  double share = 0.0;
  double variance = 0.0;
  double heaviest = 0.0;
  double heaviest_above = 0.0;
  for (const RisingStratum& one : strata) {
    share += one.weight * one.above;
    // Two more samples below, so that a few which are all above do not pass for certainty.
    variance += one.weight * one.weight * one.above * (1.0 - one.above / (one.count + 2.0));
    heaviest = std::max(heaviest, one.weight);
    heaviest_above = std::max(heaviest_above, one.weight * one.tail.factor_at(bin));
  }
  if (share <= 0.5) return weighted_count(share, variance, heaviest_above);
  const Estimate below = weighted_count(std::max(1.0 - share, 0.0), variance, heaviest);
  return {1.0 - below.value, 1.0 - below.high, 1.0 - below.low};
}

}  // namespace

Estimate ExceedanceCurve::value_exceeded(double exceeded_pct) const {
  const auto level_of = [&](double Estimate::*curve) {
    const auto last_above =
        std::find_if(shares.rbegin(), shares.rend(),
                     [&](const Estimate& share) { return share.*curve > exceeded_pct / 100.0; });
    if (last_above == shares.rend()) return -HUGE_VAL;
    if (last_above == shares.rbegin()) return HUGE_VAL;
    return Histogram::bin_centre(first_bin + static_cast<int>(shares.rend() - last_above) - 1);
  };
  return {level_of(&Estimate::value), level_of(&Estimate::low), level_of(&Estimate::high)};
}

Estimate ExceedanceCurve::share_above_pct(double limit) const {
  const double index = std::floor((limit + 1e-6) * Histogram::bins_per_unit) - first_bin + 1.0;
  const Estimate& share = shares[static_cast<std::size_t>(
      std::clamp(index, 0.0, static_cast<double>(shares.size() - 1)))];
  return {100.0 * share.value, 100.0 * share.low, 100.0 * std::min(share.high, 1.0)};
}

Histogram ExceedanceCurve::histogram() const {
  std::vector<std::uint64_t> counts;
  std::uint64_t left = whole;
  for (const Estimate& share : shares) {
    const auto above = static_cast<std::uint64_t>(std::llround(share.value * double{whole}));
    counts.push_back(left - std::min(above, left));
    left -= counts.back();
  }
  counts.back() += left;
  return {first_bin, {counts.begin() + 1, counts.end()}, counts.front()};
}

ExceedanceCurve ExceedanceCurve::shifted(double offset) const {
  return {first_bin + static_cast<int>(std::lrint(offset * Histogram::bins_per_unit)), shares};
}

UnseenTail::UnseenTail(const Histogram& samples) : largest(samples.nth_largest(1)) {
  constexpr std::uint64_t most_used = 30;
  constexpr double least_scale = 0.5;
  constexpr double scale_of_too_few = 10.0;
  const std::uint64_t finite_count = samples.total() - samples.minus_infinity_count();
  if (finite_count < 10) {
    scale = finite_count == 0 ? HUGE_VAL : scale_of_too_few;
    return;
  }
  // Hill's estimate: the mean excess of the largest samples over the next.
  const std::uint64_t used = std::min(most_used, finite_count / 2);
  double sum = 0.0;
  for (std::uint64_t rank = 1; rank <= used; ++rank) sum += samples.nth_largest(rank);
  scale = std::max(2.0 * (sum / static_cast<double>(used) - samples.nth_largest(used + 1)),
                   least_scale);
}

double UnseenTail::factor_at(int bin) const {
  const double beyond = Histogram::bin_centre(bin) - largest;
  return beyond <= 0.0 || std::isinf(scale) ? 1.0 : std::exp(-beyond / scale);
}

Estimate weighted_count(double sum, double variance, double next_weight) {
  return {sum, std::min(gamma_quantile(sum, variance, -normal_975), sum),
          gamma_quantile(sum + next_weight, variance + next_weight * next_weight, normal_975)};
}

ExceedanceCurve mix_strata(std::span<const Stratum> strata) {
  double sampled_share = 0.0;
  for (const auto& [share, samples] : strata) sampled_share += samples->total() > 0 ? share : 0.0;
  std::vector<RisingStratum> rising;
  int first_bin = std::numeric_limits<int>::max();
  int end_bin = std::numeric_limits<int>::min();
  for (const auto& [share, samples] : strata) {
    if (samples->total() == 0) continue;
    RisingStratum& one = rising.emplace_back(RisingStratum{*samples});
    one.weight = share / sampled_share / one.count;
    if (samples->counts().empty()) continue;
    first_bin = std::min(first_bin, samples->first_bin());
    const double end = one.tail.largest + one.tail.reach();
    end_bin = std::max(end_bin, static_cast<int>(end * Histogram::bins_per_unit));
  }
  if (first_bin > end_bin) first_bin = end_bin = 0;

  ExceedanceCurve curve{first_bin, {share_above(rising, first_bin - 1)}};
  for (int bin = first_bin; bin < end_bin; ++bin) {
    for (RisingStratum& one : rising) one.pass(bin);
    curve.shares.push_back(share_above(rising, bin));
  }
  for (Estimate& share : curve.shares) {
    share.low *= std::min(sampled_share, 1.0);
    share.high += std::max(1.0 - sampled_share - 1e-12, 0.0);
  }
  return curve;
}

}  // namespace guardband::core
