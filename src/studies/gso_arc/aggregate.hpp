#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

namespace guardband::studies::gso_arc {

/// The random interference of one cell, in units of the noise (Rocha and Fortes, eq. 3):
/// the sum of `main_lobe[k] * U` and `side_lobe[k] * U * G`, where U is uniform from `pfd_floor`
/// to 1, G is gamma distributed with `shape` and unit scale, and all are independent.
struct Terms {
  std::vector<double> main_lobe;
  std::vector<double> side_lobe;
  double pfd_floor = 1.0;
  double shape = 1.0;
};

/// Which tail of the sum is meant. The value is the sign that turns it into an upper tail.
enum class Side : signed char { lower = -1, upper = 1 };

/// The moment generating function of a sum of `Terms`.
class Aggregate {
 public:
  explicit Aggregate(const Terms& terms);

  [[nodiscard]] double mean() const { return mean_; }
  /// What the main-lobe terms add up to, at least (lower) or at most (upper).
  [[nodiscard]] double origin(Side side) const;
  /// The sum never exceeds this; infinite with any side-lobe term.
  [[nodiscard]] double maximum() const;
  /// `log_mgf` exists for real parts from 0 up to this; infinite but for upper side-lobe tails.
  [[nodiscard]] double branch_point(Side side) const;

  /// log E[exp(s Y)] with Y = sign(side) * (sum - origin(side)). Measuring from the origin keeps
  /// thresholds close to the end of a bounded distribution free of cancellation.
  [[nodiscard]] double log_mgf(Side side, double s) const;
  [[nodiscard]] std::complex<double> log_mgf(Side side, std::complex<double> s) const;

 private:
  static constexpr std::size_t series_order = 20;
  using Series = std::array<double, series_order>;

  /// Side-lobe terms of one scale.
  struct Group {
    double scale;
    double count;
    /// Power series of the log MGF of this group and all smaller ones, in s * scale.
    Series pooled;
  };

  template <class Number>
  [[nodiscard]] Number evaluate(Side side, Number s) const;

  std::vector<double> main_lobe_;
  std::vector<Group> groups_;  // by rising scale
  double pfd_floor_;
  double shape_;
  double main_lobe_sum_;
  double mean_;
};

}  // namespace guardband::studies::gso_arc
