#include "studies/gso_arc/aggregate.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace guardband::studies::gso_arc {
namespace {

using Complex = std::complex<double>;

// The C library's complex logarithm spends most of its time on last-digit accuracy near |z| = 1.
Complex quick_log(Complex z) { return {0.5 * std::log(std::norm(z)), std::arg(z)}; }
double quick_log(double z) { return std::log(z); }

Complex reciprocal(Complex z) { return std::conj(z) / std::norm(z); }
double reciprocal(double z) { return 1.0 / z; }

/// Below this squared modulus, four terms of a series are exact to rounding.
constexpr double tiny_norm = 1e-8;

/// (exp(u) - 1) / u.
template <class Number>
Number relative_exp(Number u) {
  if (std::norm(u) < tiny_norm) return 1.0 + u * (1.0 / 2.0 + u * (1.0 / 6.0 + u / 24.0));
  return (std::exp(u) - 1.0) * reciprocal(u);
}

/// log(1 + w) / w.
template <class Number>
Number relative_log(Number w) {
  if (std::norm(w) < tiny_norm) return 1.0 - w * (1.0 / 2.0 - w * (1.0 / 3.0 - w / 4.0));
  return quick_log(1.0 + w) * reciprocal(w);
}

/// log E[exp(z U G)]: a factor of the paper's eq. 19, rearranged so that nothing cancels or
/// overflows as z or the spread goes to 0, or the shape to 1.
template <class Number>
Number side_lobe_log_mgf(Number z, double pfd_floor, double shape) {
  const Number w = (1.0 - pfd_floor) * z * reciprocal(1.0 - z);
  const Number log_ratio = relative_log(w);
  const Number u = (1.0 - shape) * w * log_ratio;
  const Number at_mask = -shape * quick_log(1.0 - z);
  if (std::real(u) > 0.0) return at_mask + u + quick_log(relative_exp(-u) * log_ratio);
  return at_mask + quick_log(relative_exp(u) * log_ratio);
}

/// Coefficients of z, z^2, ... in log E[exp(z U G)], by the recursion from moments to cumulants.
template <std::size_t Order>
std::array<double, Order> side_lobe_series(double pfd_floor, double shape) {
  std::array<double, Order> moments{};
  std::array<double, Order> series{};
  double gamma_moment = 1.0;  // E[G^n] / n!
  double floor_powers = 1.0;  // 1 + floor + ... + floor^n, which is (n + 1) E[U^n]
  for (std::size_t i = 0; i < Order; ++i) {
    const auto n = static_cast<double>(i + 1);
    gamma_moment *= (shape + n - 1.0) / n;
    floor_powers = 1.0 + pfd_floor * floor_powers;
    moments[i] = gamma_moment * floor_powers / (n + 1.0);
    series[i] = moments[i];
    for (std::size_t j = 0; j < i; ++j) {
      series[i] -= static_cast<double>(j + 1) / n * series[j] * moments[i - 1 - j];
    }
  }
  return series;
}

}  // namespace

Aggregate::Aggregate(const Terms& terms)
    : main_lobe_(terms.main_lobe),
      pfd_floor_(terms.pfd_floor),
      shape_(terms.shape),
      main_lobe_sum_(std::accumulate(main_lobe_.begin(), main_lobe_.end(), 0.0)),
      mean_(0.5 * (1.0 + pfd_floor_) *
            (main_lobe_sum_ +
             shape_ * std::accumulate(terms.side_lobe.begin(), terms.side_lobe.end(), 0.0))) {
  std::vector<double> scales = terms.side_lobe;
  std::sort(scales.begin(), scales.end());
  for (const double scale : scales) {
    if (groups_.empty() || scale > groups_.back().scale) groups_.push_back({scale, 0.0, {}});
    groups_.back().count += 1.0;
  }
  const Series single = side_lobe_series<series_order>(pfd_floor_, shape_);
  Group smaller{};
  for (Group& group : groups_) {
    const double ratio = smaller.scale / group.scale;
    double power = 1.0;
    for (std::size_t i = 0; i < series_order; ++i) {
      power *= ratio;
      group.pooled[i] = group.count * single[i] + power * smaller.pooled[i];
    }
    smaller = group;
  }
}

double Aggregate::origin(Side side) const {
  return side == Side::upper ? main_lobe_sum_ : pfd_floor_ * main_lobe_sum_;
}

double Aggregate::maximum() const {
  return groups_.empty() ? main_lobe_sum_ : std::numeric_limits<double>::infinity();
}

double Aggregate::branch_point(Side side) const {
  if (side == Side::lower || groups_.empty()) return std::numeric_limits<double>::infinity();
  return 1.0 / groups_.back().scale;
}

template <class Number>
Number Aggregate::evaluate(Side side, Number s) const {
  Number sum = 0.0;
  for (const double level : main_lobe_) {
    sum += quick_log(relative_exp(-(1.0 - pfd_floor_) * level * s));
  }
  // Most satellites are weak. One series serves all that lie well inside its radius.
  const double series_scale = 0.3 / (std::max(1.0, shape_) * std::sqrt(std::norm(s)));
  const Number signed_s = static_cast<double>(side) * s;
  for (std::size_t i = groups_.size(); i-- > 0;) {
    const Group& group = groups_[i];
    const Number z = group.scale * signed_s;
    if (group.scale < series_scale) {
      Number pooled = 0.0;
      for (std::size_t n = series_order; n-- > 0;) pooled = (pooled + group.pooled[n]) * z;
      return sum + pooled;
    }
    sum += group.count * side_lobe_log_mgf(z, pfd_floor_, shape_);
  }
  return sum;
}

double Aggregate::log_mgf(Side side, double s) const { return evaluate(side, s); }
Complex Aggregate::log_mgf(Side side, Complex s) const { return evaluate(side, s); }

}  // namespace guardband::studies::gso_arc
