#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <vector>

#include "studies/gso_arc/aggregate.hpp"

namespace guardband::studies::gso_arc {

/// The probability beyond a threshold, and the probability density there.
struct Tail {
  double probability;
  double density;
};

/// A level that the sum exceeds with at most `probability`: the Chernoff bound.
[[nodiscard]] double chernoff_level(const Aggregate& aggregate, double probability);

/// Samples of the moment generating function M on a vertical line Re s = c, from which
///   P(Y > y) = 1/(2 pi i) * integral of M(s) exp(-s y) / s ds
/// follows by the trapezoidal rule. The line passes close to the saddle point for one threshold, so
/// the samples are of the size of the answer however small that is. They serve nearby ones too.
class SaddleLine {
 public:
  /// `aggregate` must outlive the line, and `threshold` lie strictly inside its range.
  /// Aliasing at `threshold` is kept `aliasing_depth` e-foldings below the Chernoff bound.
  SaddleLine(const Aggregate& aggregate, Side side, double threshold, double aliasing_depth);

  [[nodiscard]] Side side() const { return side_; }
  [[nodiscard]] std::size_t size() const { return samples_.size(); }

  /// The tail on the line's side, taking more samples as needed up to `max_samples`.
  /// Nothing if the line cannot give it to `relative_tolerance`.
  [[nodiscard]] std::optional<Tail> tail(double threshold, std::size_t max_samples);

  static constexpr double relative_tolerance = 2e-4;

 private:
  /// A point of the real axis, for the bound P(Y > y) <= exp(log_mgf - s y).
  struct Bound {
    double s;
    double log_mgf;
  };

  [[nodiscard]] double centred(double threshold) const;
  [[nodiscard]] Bound bound_at(double s) const;
  /// The period at which `bound` limits aliasing to what the tolerance allows.
  [[nodiscard]] double period_needed(const Bound& bound, double y) const;
  [[nodiscard]] Bound best_bound(double limit, double y) const;
  void extend(std::size_t count);

  const Aggregate* aggregate_;
  Side side_;
  double aliasing_depth_;
  Bound line_{};
  Bound left_{};
  Bound right_{};
  double period_ = 0.0;
  std::vector<std::complex<double>> samples_;  // M(s) / (M(c) s) at s = c + 2 pi i k / period
  std::vector<double> taper_;
  std::vector<double> taper_change_;  // from a taper that ends a third earlier
};

}  // namespace guardband::studies::gso_arc
