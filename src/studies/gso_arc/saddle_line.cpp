#include "studies/gso_arc/saddle_line.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <numbers>

namespace guardband::studies::gso_arc {
namespace {

constexpr std::size_t first_sample_count = 24;
/// Holds the line off the branch point, next to which the step would have to be tiny.
constexpr double branch_repulsion = 3.0;

/// The s in (0, branch point) at which `cost` is least. It need not be exact.
template <class Cost>
double minimise_over_s(const Aggregate& aggregate, Side side, const Cost& cost) {
  const double branch_point = aggregate.branch_point(side);
  const auto to_s = [&](double t) {
    return 1.0 / (aggregate.mean() * std::exp(-t) + 1.0 / branch_point);
  };
  const double t_max = std::min(80.0, std::log(1e6 * aggregate.mean() * branch_point));
  // The search's tolerance is relative: keep its variable well away from zero.
  constexpr double shift = 100.0;
  constexpr int bits = 13;
  const auto shifted_cost = [&](double u) { return cost(to_s(u - shift)); };
  return to_s(
      boost::math::tools::brent_find_minima(shifted_cost, shift - 10.0, shift + t_max, bits).first -
      shift);
}

/// Falls smoothly from 1 to nothing at 1. With few satellites the samples decay slowly, but they
/// oscillate, and a smooth end sums them far faster than a sharp one.
double smooth_taper(double position) {
  const double fourth = position * position * position * position;
  return position < 1.0 ? std::exp(-20.0 * fourth * fourth) : 0.0;
}

}  // namespace

double chernoff_level(const Aggregate& aggregate, double probability) {
  const auto level = [&](double s) {
    return (aggregate.log_mgf(Side::upper, s) - std::log(probability)) / s;
  };
  // asinh tames the steep wall at small s, and leaves the minimum where it is.
  const auto cost = [&](double s) { return std::asinh(level(s) / aggregate.mean()); };
  return aggregate.origin(Side::upper) + level(minimise_over_s(aggregate, Side::upper, cost));
}

SaddleLine::SaddleLine(const Aggregate& aggregate, Side side, double threshold,
                       double aliasing_depth)
    : aggregate_(&aggregate), side_(side), aliasing_depth_(aliasing_depth) {
  const double y = centred(threshold);
  const double branch_point = aggregate.branch_point(side);
  line_ = bound_at(minimise_over_s(aggregate, side, [&](double s) {
    return std::asinh(aggregate.log_mgf(side, s) - s * y - std::log(s * aggregate.mean()) -
                      branch_repulsion * std::log1p(-s / branch_point));
  }));
  left_ = best_bound(0.0, y);
  right_ = best_bound(std::min(branch_point, 8.0 * line_.s), y);
  period_ = std::max(period_needed(left_, y), period_needed(right_, y));
}

double SaddleLine::centred(double threshold) const {
  return static_cast<double>(side_) * (threshold - aggregate_->origin(side_));
}

SaddleLine::Bound SaddleLine::bound_at(double s) const {
  return {s, aggregate_->log_mgf(side_, s)};
}

// The rule returns the sum over j of exp(c j T) P(Y > y + j T). All terms but j = 0 are aliasing.
double SaddleLine::period_needed(const Bound& bound, double y) const {
  const double distance = bound.s - line_.s;
  return (bound.log_mgf - line_.log_mgf - distance * y + aliasing_depth_) / std::abs(distance);
}

SaddleLine::Bound SaddleLine::best_bound(double limit, double y) const {
  double distance = 0.95 * (limit - line_.s);
  Bound best = bound_at(line_.s + distance);
  while (true) {
    distance *= 0.5;
    const Bound nearer = bound_at(line_.s + distance);
    if (!(period_needed(nearer, y) < period_needed(best, y))) return best;
    best = nearer;
  }
}

void SaddleLine::extend(std::size_t count) {
  const double step = 2.0 * std::numbers::pi / period_;
  for (std::size_t k = samples_.size(); k < count; ++k) {
    const std::complex<double> s{line_.s, step * static_cast<double>(k)};
    const double weight = k == 0 ? 0.5 : 1.0;
    samples_.push_back(weight * std::exp(aggregate_->log_mgf(side_, s) - line_.log_mgf) *
                       std::conj(s) / std::norm(s));
  }
  taper_.resize(count);
  taper_change_.resize(count);
  for (std::size_t k = 0; k < count; ++k) {
    const double position = static_cast<double>(k) / static_cast<double>(count);
    taper_[k] = smooth_taper(position);
    taper_change_[k] = taper_[k] - smooth_taper(1.5 * position);
  }
}

std::optional<Tail> SaddleLine::tail(double threshold, std::size_t max_samples) {
  const double y = centred(threshold);
  const double chernoff = std::exp(line_.log_mgf - line_.s * y);
  // Too small for a double, or too small to change 1 - tail.
  if (chernoff < (side_ == Side::upper ? 1e-300 : 1e-17)) return Tail{0.0, 0.0};

  double aliasing = 0.0;  // like the sums below, in units of the Chernoff bound
  for (const Bound& bound : {left_, right_}) {
    aliasing += std::exp((period_needed(bound, y) - period_) * std::abs(bound.s - line_.s) -
                         aliasing_depth_);
  }
  const double step = 2.0 * std::numbers::pi / period_;
  const std::complex<double> turn = std::polar(1.0, -step * y);
  if (samples_.empty()) extend(first_sample_count);
  while (true) {
    std::complex<double> phase = 2.0 / period_;
    std::complex<double> change = 0.0;
    double probability = 0.0;
    double density = 0.0;
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      const std::complex<double> term = samples_[k] * phase;
      probability += taper_[k] * term.real();
      density += taper_[k] * (line_.s * term.real() - step * static_cast<double>(k) * term.imag());
      change += taper_change_[k] * term;
      phase *= turn;
    }
    // The modulus of the change, unlike its real part, cannot pass through zero by chance.
    const double allowed = relative_tolerance * probability;
    if (std::abs(change) < allowed && aliasing < 10.0 * allowed) {
      return Tail{chernoff * probability, chernoff * density};
    }
    if (std::abs(change) < allowed || samples_.size() >= max_samples) return std::nullopt;
    extend(samples_.size() * 3 / 2);
  }
}

}  // namespace guardband::studies::gso_arc
