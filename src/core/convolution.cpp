#include "guardband/core/convolution.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "guardband/core/units.hpp"

namespace guardband::core {
namespace {

/// The distribution of one term, by bin. What the chances leave of 1 is a power of zero.
struct Term {
  std::vector<double> powers;  ///< Rising.
  std::vector<double> chances;
  double boundless_chance = 0.0;  ///< Of a power above all those.
};

/// The chance that a sum is at most some power, between a quarter and a half of `span`. Powers
/// range over far more decibels than one even grid can resolve, so each octave has a grid of its
/// own.
class Octave {
 public:
  Octave(const Term& term, double count, double span) : step_(span / node_count) {
    // Eigen's transform, unlike FFTW's, rounds alike on every processor.
    thread_local Eigen::FFT<double> fourier({}, Eigen::FFT<double>::HalfSpectrum);
    std::vector<std::complex<double>> spectrum;
    fourier.fwd(spectrum, on_grid(term));
    raise(spectrum, count);
    std::vector<double> damped;
    fourier.inv(damped, spectrum);

    // The weights below have negative lobes, which reach a little way past zero.
    constexpr std::ptrdiff_t spill = 512;
    double sum = 0.0;
    for (std::ptrdiff_t node = -spill; node <= node_count / 2 + 1; ++node) {
      sum += damped[wrapped(node)] / damping_at(node);
      if (node >= 0) at_most_.push_back(sum);
    }
  }

  [[nodiscard]] double at_most(double power) const {
    const double place = power / step_ - 0.5;  // A node holds what is within half a step of it.
    const auto node = static_cast<std::size_t>(place);
    return std::lerp(at_most_[node], at_most_[node + 1], place - std::floor(place));
  }

 private:
  static constexpr std::ptrdiff_t node_count = 16'384;

  static std::size_t wrapped(std::ptrdiff_t node) { return (node + node_count) % node_count; }

  /// A sum beyond the span would wrap round onto small ones. Damping each term by the exponential
  /// of its power makes that negligible, and is undone afterwards: Grübel and Hermesmeier,
  /// "Computation of compound distributions I: aliasing errors and exponential tilting".
  static double damping_at(std::ptrdiff_t node) {
    return std::exp(-16.0 * static_cast<double>(node) / node_count);
  }

  /// The damped chances, less 1 at the first node so that no digit of a small power is lost. Each
  /// power is shared among six nodes by Lagrange's weights, which keep its first five moments:
  /// sharing it between two would widen a sum of many terms that are far below a step.
  [[nodiscard]] std::vector<double> on_grid(const Term& term) const {
    constexpr std::array<std::ptrdiff_t, 6> offsets{-2, -1, 0, 1, 2, 3};
    std::vector<double> grid(node_count);
    double beyond_chance = term.boundless_chance;
    for (std::size_t i = 0; i < term.powers.size(); ++i) {
      const double place = term.powers[i] / step_;
      if (place > 0.75 * node_count) beyond_chance += term.chances[i];
      if (place > 0.75 * node_count || term.chances[i] == 0.0) continue;
      const auto node = static_cast<std::ptrdiff_t>(place);
      for (const std::ptrdiff_t own : offsets) {
        double weight = term.chances[i];
        for (const std::ptrdiff_t other : offsets) {
          if (other != own)
            weight *=
                (place - static_cast<double>(node + other)) / static_cast<double>(own - other);
        }
        grid[wrapped(node + own)] += weight;
      }
    }
    double elsewhere_chance = beyond_chance;
    for (std::ptrdiff_t node = offsets.front(); node < node_count + offsets.front(); ++node) {
      double& chance = grid[wrapped(node)];
      if (node == 0 || chance == 0.0) continue;
      elsewhere_chance += chance;
      chance *= damping_at(node);
    }
    grid.front() = -elsewhere_chance;
    return grid;
  }

  /// Turns each z into (1 + z) to the power `count`, on the branch that follows on from the last.
  static void raise(std::vector<std::complex<double>>& spectrum, double count) {
    constexpr double turn = 2.0 * std::numbers::pi;
    double phase = 0.0;
    for (std::complex<double>& z : spectrum) {
      const double log_size =
          0.5 * count * std::log1p(std::max(2.0 * z.real() + std::norm(z), -1.0));
      const double angle = std::atan2(z.imag(), 1.0 + z.real());
      phase = angle + turn * std::nearbyint((phase - angle) / turn);
      z = log_size < -60.0 ? 0.0 : std::polar(std::exp(log_size), count * phase);
    }
  }

  double step_;
  std::vector<double> at_most_;
};

/// The share of the sums above each bin, over the bins where it is not yet at one of its ends.
struct SumCurve {
  double above_zero = 0.0;
  int first_bin = 0;
  std::vector<double> shares{};

  [[nodiscard]] double above(int bin) const {
    if (bin < first_bin || shares.empty()) return above_zero;
    return shares[std::min<std::size_t>(bin - first_bin, shares.size() - 1)];
  }
};

constexpr int bins_per_octave = 301;

std::vector<double> shares_in_octave(const Term& term, double count, int first_bin) {
  const auto upper_edge = [](int bin) { return from_db((bin + 0.5) / Histogram::bins_per_unit); };
  const Octave octave(term, count, 4.0 * upper_edge(first_bin));
  std::vector<double> shares;
  for (int bin = first_bin; bin < first_bin + bins_per_octave; ++bin)
    shares.push_back(1.0 - octave.at_most(upper_edge(bin)));
  return shares;
}

SumCurve sum_of_terms(const Term& term, double count) {
  // What rounding in the transforms leaves of a share, with room to spare.
  constexpr double lower_end = 1e-6;
  constexpr double upper_end = 1e-8;
  const auto chance_of_any = [&](double chance) {
    return -std::expm1(count * std::log1p(-std::min(chance, 1.0)));
  };
  double chance = 0.0;
  double mean = 0.0;
  for (std::size_t i = 0; i < term.powers.size(); ++i) {
    chance += term.chances[i];
    mean += term.chances[i] * term.powers[i];
  }
  SumCurve curve{chance_of_any(chance + term.boundless_chance)};
  if (mean == 0.0) return curve;

  const auto bin_of = [](double power) {
    return static_cast<int>(std::lrint(to_db(power) * Histogram::bins_per_unit));
  };
  const double boundless = chance_of_any(term.boundless_chance);
  std::vector<double>& shares = curve.shares;
  curve.first_bin = bin_of(count * mean) - bins_per_octave / 2;
  do {
    const auto more =
        shares_in_octave(term, count, curve.first_bin + static_cast<int>(shares.size()));
    shares.insert(shares.end(), more.begin(), more.end());
  } while (shares.back() > boundless + upper_end &&
           curve.first_bin + std::ssize(shares) < bin_of(count * term.powers.back()));
  while (shares.front() < curve.above_zero - lower_end &&
         curve.first_bin > bin_of(term.powers.front())) {
    const auto more = shares_in_octave(term, count, curve.first_bin -= bins_per_octave);
    shares.insert(shares.begin(), more.begin(), more.end());
  }

  double before = curve.above_zero;
  for (double& share : shares) {
    if (share > curve.above_zero - lower_end) share = curve.above_zero;
    if (share < boundless + upper_end) share = boundless;
    before = share = std::min(share, before);
  }
  shares.back() = boundless;
  return curve;
}

/// One term by the samples, or by a bound of their distribution.
Term term_of(const Histogram& samples_db, double Estimate::*curve) {
  const UnseenTail tail(samples_db);
  const auto total = static_cast<double>(samples_db.total());
  const auto share_above = [&](double count, int bin) {
    const double rarer = std::min(count, total - count);
    const Estimate bounds = weighted_count(rarer, rarer * (1.0 - rarer / total), 1.0);
    const Estimate above =
        rarer == count ? bounds : Estimate{count, total - bounds.high, total - bounds.low};
    return std::clamp(above.*curve / total, 0.0, 1.0) * tail.factor_at(bin);
  };
  const std::span<const std::uint64_t> counts = samples_db.counts();
  const bool goes_on = curve == &Estimate::high && !counts.empty();
  const auto further_count =
      static_cast<std::size_t>(goes_on ? tail.reach() * Histogram::bins_per_unit : 0.0);

  Term term;
  double count = total - static_cast<double>(samples_db.minus_infinity_count());
  double before = share_above(count, samples_db.first_bin() - 1);
  for (std::size_t i = 0; i < counts.size() + further_count; ++i) {
    const int bin = samples_db.first_bin() + static_cast<int>(i);
    if (i < counts.size()) count -= static_cast<double>(counts[i]);
    const double share = std::min(share_above(count, bin), before);
    term.powers.push_back(from_db(Histogram::bin_centre(bin)));
    term.chances.push_back(before - share);
    before = share;
  }
  term.boundless_chance = before;
  return term;
}

/// How many terms the spread of the count adds to the sum at four standard deviations.
double terms_of_spread(const Histogram& samples_db, double count, double count_spread) {
  const auto power_at = [&](double share_above) {
    return from_db(samples_db.nth_largest(
        1 + static_cast<std::uint64_t>(share_above * static_cast<double>(samples_db.total()))));
  };
  if (power_at(0.5) == 0.0) return 0.0;
  const double own_spread =
      std::sqrt(count) * (power_at(0.16) - power_at(0.84)) / (2.0 * power_at(0.5));
  return 4.0 * (std::hypot(own_spread, count_spread) - own_spread);
}

}  // namespace

ExceedanceCurve power_sum_distribution(const Histogram& samples_db, double count,
                                       double count_spread) {
  const double more = terms_of_spread(samples_db, count, count_spread);
  const SumCurve best = sum_of_terms(term_of(samples_db, &Estimate::value), count);
  const SumCurve low = sum_of_terms(term_of(samples_db, &Estimate::low), count - more);
  const SumCurve high = sum_of_terms(term_of(samples_db, &Estimate::high), count + more);
  ExceedanceCurve curve{best.first_bin, {{best.above_zero, low.above_zero, high.above_zero}}};
  int end_bin = best.first_bin;
  for (const SumCurve* one : {&best, &low, &high}) {
    if (one->shares.empty()) continue;
    curve.first_bin = std::min(curve.first_bin, one->first_bin - 1);
    end_bin = std::max(end_bin, one->first_bin + static_cast<int>(one->shares.size()) + 1);
  }
  // The bounds lie a bin farther out, for the errors of the grid.
  for (int bin = curve.first_bin; bin < end_bin; ++bin) {
    const double share = best.above(bin);
    curve.shares.push_back(
        {share, std::min(low.above(bin + 1), share), std::max(high.above(bin - 1), share)});
  }
  return curve;
}

}  // namespace guardband::core
