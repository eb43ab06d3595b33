#include "guardband/core/exceedance_curve.hpp"

#include <gtest/gtest.h>

#include <array>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <functional>
#include <numbers>

#include "guardband/core/convolution.hpp"
#include "guardband/core/random.hpp"
#include "guardband/core/units.hpp"

namespace guardband::core {
namespace {

/// So many samples that they are the distribution itself. It takes a power, and gives the share
/// above it.
Histogram as_counts(const std::function<double(double)>& share_above, int first_bin, int end_bin) {
  const auto count_above = [&](double bin) {
    return static_cast<std::uint64_t>(1e15 * share_above(from_db(bin / Histogram::bins_per_unit)));
  };
  std::vector<std::uint64_t> counts;
  for (int bin = first_bin; bin < end_bin; ++bin)
    counts.push_back(count_above(bin - 0.5) - count_above(bin + 0.5));
  return {first_bin, counts, 1'000'000'000'000'000 - count_above(first_bin - 0.5)};
}

TEST(Convolution, SumsOfExponentialPowersFollowTheGammaLaw) {
  const Histogram one = as_counts([](double power) { return std::exp(-power); }, -7000, 1600);
  for (const double count : {8.0, 9.5, 600.0, 250'000.0}) {
    const ExceedanceCurve sum = power_sum_distribution(one, count);
    for (const double exceeded_pct : {99.0, 50.0, 1.0, 0.01, 0.0001}) {
      EXPECT_NEAR(sum.value_exceeded(exceeded_pct).value,
                  to_db(boost::math::gamma_q_inv(count, exceeded_pct / 100.0)), 0.011)
          << count << " terms, " << exceeded_pct << " %";
    }
  }
}

// The sum of n of Lévy's powers is n squared times one, and spans over 100 dB.
TEST(Convolution, HoldsOverATailWithNoMean) {
  const auto share_above = [](double power) { return std::erf(std::sqrt(0.5 / power)); };
  const ExceedanceCurve sum = power_sum_distribution(as_counts(share_above, -2000, 20'000), 30.0);
  for (const double exceeded_pct : {90.0, 50.0, 1.0, 0.01}) {
    const double one = 0.5 / std::pow(boost::math::erf_inv(exceeded_pct / 100.0), 2);
    EXPECT_NEAR(sum.value_exceeded(exceeded_pct).value, to_db(900.0 * one), 0.02) << exceeded_pct;
  }
}

TEST(Convolution, SilentTermsGiveTheBinomialLaw) {
  const ExceedanceCurve sum = power_sum_distribution({0, {100'000'000}, 900'000'000}, 10.0);
  EXPECT_NEAR(sum.shares.front().value, 1.0 - std::pow(0.9, 10), 1e-9);
  EXPECT_NEAR(sum.share_above_pct(1.5).value, 100.0 * (1.0 - 1.9 * std::pow(0.9, 9)), 1e-4);
  EXPECT_EQ(sum.value_exceeded(70.0).value, -HUGE_VAL);
  EXPECT_EQ(sum.histogram().total(), ExceedanceCurve::whole);

  const Estimate unheard = power_sum_distribution({0, {}, 1000}, 10.0).value_exceeded(0.1);
  EXPECT_EQ(unheard.value, -HUGE_VAL);
  EXPECT_EQ(unheard.high, HUGE_VAL);
}

// At 0.01 %, a sum of 30 is far beyond all that 2,000 samples of one have seen.
TEST(Convolution, IntervalsCoverATailThatTheSamplesHaveNotSeen) {
  constexpr std::array shares_pct{50.0, 1.0, 0.01};
  std::array<int, shares_pct.size()> misses{};
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    RandomSequence numbers({seed, "powers"}, 0);
    Histogram samples;
    for (int i = 0; i < 2000; ++i)
      samples.add(to_db(0.5 / std::pow(boost::math::erf_inv(numbers.uniform()), 2)));
    const ExceedanceCurve sum = power_sum_distribution(samples, 30.0);
    for (std::size_t i = 0; i < shares_pct.size(); ++i) {
      const double truth = to_db(450.0 / std::pow(boost::math::erf_inv(shares_pct[i] / 100.0), 2));
      const Estimate found = sum.value_exceeded(shares_pct[i]);
      misses[i] += truth < found.low || truth > found.high ? 1 : 0;
    }
  }
  for (const int count : misses) EXPECT_LE(count, 2);
}

// Garwood's limits for a Poisson count of 10.
TEST(WeightedCount, IsPoissonsIntervalForEqualWeights) {
  const Estimate count = weighted_count(20.0, 40.0, 2.0);
  EXPECT_NEAR(count.low / 2.0, 4.795, 0.02);
  EXPECT_NEAR(count.high / 2.0, 18.39, 0.02);
}

TEST(Strata, OneSampleAboveALevelIsNoCertainty) {
  const Histogram common(0, {1}, 0);
  const Histogram rare(1000, {1}, 0);
  const Estimate share_pct =
      mix_strata(std::array{Stratum{0.9, &common}, Stratum{0.1, &rare}}).share_above_pct(5.0);
  EXPECT_DOUBLE_EQ(share_pct.value, 10.0);
  EXPECT_LT(share_pct.low, 1.0);
}

// The level is the decades of rarity of a share of time, times 5 dB, plus an exponential of 1 dB.
TEST(Strata, GiveTheMixedLawWithIntervalsThatCover) {
  constexpr double scale_db = 5.0 * std::numbers::log10e;
  const auto share_above = [&](double level_db) {
    return (scale_db * std::exp(-level_db / scale_db) - std::exp(-level_db)) / (scale_db - 1.0);
  };
  constexpr std::array edges{1.0, 0.1, 1e-2, 1e-3, 1e-4, 0.0};
  constexpr int run_count = 200;
  int misses = 0;
  double width_db = 0.0;
  for (std::uint64_t seed = 0; seed < run_count; ++seed) {
    RandomSequence numbers({seed, "strata"}, 0);
    std::array<Histogram, edges.size() - 1> samples;
    std::vector<Stratum> strata;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      for (int sample = 0; sample < 3000; ++sample) {
        const double share = std::lerp(edges[i + 1], edges[i], numbers.uniform());
        samples[i].add(-scale_db * std::log(share) - std::log(numbers.uniform()));
      }
      strata.push_back({edges[i] - edges[i + 1], &samples[i]});
    }
    const Estimate found = mix_strata(strata).value_exceeded(0.05);
    misses +=
        share_above(found.low - 0.005) < 5e-4 || share_above(found.high + 0.005) > 5e-4 ? 1 : 0;
    width_db += (found.value - found.low) / run_count;
  }
  EXPECT_LE(misses, 16);     // Of 5 %, more would come once in 40 times.
  EXPECT_LT(width_db, 0.5);  // As many plain samples give 1.2 dB.
}

}  // namespace
}  // namespace guardband::core
