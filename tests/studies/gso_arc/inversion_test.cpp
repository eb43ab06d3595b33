#include "studies/gso_arc/inversion.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <functional>

#include "studies/gso_arc/sampling.hpp"

namespace guardband::studies::gso_arc {
namespace {

using boost::math::gamma_q;

/// Simpson's rule.
double mean_over(double from, double to, const std::function<double(double)>& f) {
  constexpr int steps = 400;
  double sum = f(from) + f(to);
  for (int i = 1; i < steps; ++i) sum += (i % 2 == 1 ? 4 : 2) * f(from + (to - from) * i / steps);
  return sum / (3.0 * steps);
}

/// Both the quantile and, on a fresh line, the probability, against an independent CCDF.
void expect_ccdf(const Terms& terms, const std::function<double(double)>& ccdf,
                 double deepest = 1e-15) {
  for (const double probability : {0.8, 0.5, 0.1, 1e-2, 1e-4, 1e-7, 1e-11, 1e-15}) {
    if (probability < deepest) break;
    const double level = Inversion(terms).level_exceeded(probability);
    const double expected = ccdf(level);
    EXPECT_NEAR(expected / probability, 1.0, 1e-3) << probability << " shape " << terms.shape;
    EXPECT_NEAR(Inversion(terms).exceedance(level) / expected, 1.0, 1e-3) << probability;
  }
}

TEST(Inversion, EqualTermsWithoutSpreadAreOneGamma) {
  for (const double shape : {0.04, 1 / 1.44, 1.0, 4.0, 400.0}) {
    for (const int count : {1, 2, 55}) {
      expect_ccdf({.side_lobe = std::vector(count, 0.003), .shape = shape},
                  [&](double x) { return gamma_q(count * shape, x / 0.003); });
    }
  }
}

TEST(Inversion, OneSatelliteMatchesQuadratureOverItsPfd) {
  for (const double shape : {0.25, 1 / 1.44, 1.0 - 1e-9, 1.0, 2.0, 25.0}) {
    for (const double floor : {1.0 - 1e-10, 0.63, 0.1}) {
      expect_ccdf({.side_lobe = {2.0}, .pfd_floor = floor, .shape = shape}, [&](double x) {
        return mean_over(floor, 1.0, [&](double u) { return gamma_q(shape, x / (2.0 * u)); });
      });
    }
  }
}

TEST(Inversion, UnequalExponentialsMatchPartialFractions) {
  const std::vector scales{1.0, 0.6, 0.2, 0.05, 0.01, 1e-4};
  expect_ccdf({.side_lobe = scales}, [&](double x) {
    double sum = 0.0;
    for (const double own : scales) {
      double term = std::exp(-x / own);
      for (const double other : scales) term *= other == own ? 1.0 : own / (own - other);
      sum += term;
    }
    return sum;
  });
}

TEST(Inversion, MainLobeTermsAloneArePiecewisePolynomials) {
  const auto ramp = [](double x, int power) { return std::pow(std::max(x, 0.0), power); };
  expect_ccdf(
      {.main_lobe = {2.0}, .pfd_floor = 0.5}, [](double x) { return 2.0 - x; }, 1e-11);
  // Widths 1 and 0.25, below a top of 2.5.
  const Terms two{.main_lobe = {2.0, 0.5}, .pfd_floor = 0.5};
  expect_ccdf(two, [&](double x) {
    return (ramp(2.5 - x, 2) - ramp(2.25 - x, 2) - ramp(1.5 - x, 2)) / 0.5;
  });
  EXPECT_NEAR(Inversion(two).exceedance(2.25), 0.125, 1e-4);  // on a kink
  EXPECT_EQ(Inversion(two).exceedance(2.5), 0.0);
  EXPECT_EQ(Inversion(two).exceedance(1.25), 1.0);
}

TEST(Inversion, StrongMainLobeWithAWeakExponentialSideLobe) {
  for (const double scale : {0.1, 1e-4}) {
    expect_ccdf({.main_lobe = {1.0}, .side_lobe = {scale}, .pfd_floor = 0.5}, [&](double x) {
      return mean_over(0.5, 1.0, [&](double u) {
        // The integral of the side lobe's CCDF from y upwards.
        const auto beyond = [&](double y) {
          return y < 0.0 ? scale * u - y : scale * u * std::exp(-y / (scale * u));
        };
        return (beyond(x - 1.0) - beyond(x - 0.5)) / 0.5;
      });
    });
  }
}

TEST(Inversion, NothingRandom) {
  Inversion fixed({.main_lobe = {0.25, 0.5}});
  EXPECT_EQ(fixed.level_exceeded(1e-4), 0.75);
  EXPECT_EQ(fixed.exceedance(0.74), 1.0);
  EXPECT_EQ(fixed.exceedance(0.75), 0.0);
  Inversion empty({});
  EXPECT_EQ(empty.level_exceeded(0.5), 0.0);
  EXPECT_EQ(empty.exceedance(1e-10), 0.0);
}

TEST(Inversion, RandomSumsAgreeWithSamplingAndWithTheirOwnQuantiles) {
  core::RandomSequence random({7, "terms"}, 0);
  const auto decades = [&](double span) { return std::pow(10.0, -span * random.uniform()); };
  for (std::uint64_t round = 0; round < 150; ++round) {
    Terms terms{.main_lobe = std::vector<double>(round % 4),
                .side_lobe = std::vector<double>(1 + round % 7),
                .pfd_floor = decades(1.0),
                .shape = 100.0 * decades(3.0)};
    for (double& level : terms.main_lobe) level = decades(2.0);
    for (double& scale : terms.side_lobe) scale = decades(5.0);

    const double rare = decades(15.0) / 2.0;
    EXPECT_NEAR(Inversion(terms).exceedance(Inversion(terms).level_exceeded(rare)) / rare, 1.0,
                1e-3);
    const double level = Inversion(terms).level_exceeded(0.2);
    const auto count = count_exceedances(terms, level, 2500, {{1, "check"}, round});
    EXPECT_NEAR(static_cast<double>(count), 500.0, 4.5 * 20.0) << round;
  }
}

}  // namespace
}  // namespace guardband::studies::gso_arc
