#pragma once

// What the plain calculation and the sweep share in reducing a profile to a Geometry. Hufford's
// text leaves this out, so the rules are those of NTIA's program.

#include <array>
#include <cstddef>
#include <span>

#include "guardband/core/maths.hpp"
#include "guardband/radio/propagation/itm.hpp"

namespace guardband::radio::itm {

/// Samples from `first` to `last`, both included.
struct Stretch {
  std::size_t first;
  std::size_t last;
};

/// The part of a path whose mean height sets its refractivity.
[[nodiscard]] inline Stretch middle_of(std::size_t step_count) {
  return {step_count / 10, step_count - step_count / 10};
}

/// A path with the refractivity and the curvature of ground this high, eq. (1.3).
[[nodiscard]] Geometry in_air(double length_m, double n0, double ground_m);

/// The sum of a stretch's heights, and of each height times its steps from the first.
struct Moments {
  double sum_m = 0.0;
  double weighted_m = 0.0;
};

[[nodiscard]] Moments moments_of(std::span<const double> height_m, Stretch stretch);

struct GroundLine {
  [[nodiscard]] double at_m(double sample) const { return middle_m + step_m * (sample - middle); }

  double middle;
  double middle_m;
  double step_m;  ///< Its rise from one sample to the next.
};

/// The least-squares line, in which the two outermost samples count half.
[[nodiscard]] GroundLine fit_line(std::span<const double> height_m, Stretch stretch,
                                  Moments moments);

/// The ground at even places between two points, less the line that fits it there.
class Relief {
 public:
  /// The points are in steps from the first sample, and short of the last.
  Relief(std::span<const double> height_m, double from, double to, std::size_t decile_rank);

  /// Gives `take` the height of each place above the line.
  template <class Take>
  void for_each(Take take) const {
    double line_m = line_.at_m(0.0);
    const double step_m = line_.step_m;
    for (const double height_m : std::span(heights_m_).first(count_)) {
      take(height_m - line_m);
      line_m += step_m;
    }
  }

  /// The lower and the upper one: those of `decile_rank`, counted from 1 at either extreme.
  [[nodiscard]] std::array<double, 2> deciles_m() const;
  [[nodiscard]] std::size_t decile_rank() const { return decile_rank_; }

  static constexpr std::size_t max_decile_rank = 25;
  static constexpr std::size_t max_count = 10 * max_decile_rank - 5;

 private:
  std::size_t decile_rank_;
  std::size_t count_;
  std::array<double, max_count> heights_m_;
  GroundLine line_{};
};

/// The elevation of a point as a slope, over a curved Earth.
[[nodiscard]] inline double slope_to(double rise_m, double distance_m, double curvature_per_m) {
  return rise_m / distance_m - 0.5 * curvature_per_m * distance_m;
}

/// The highest point that one end sees between itself and the other.
struct Skyline {
  std::size_t steps = 0;  ///< From that end. None on a path of one step.
  double slope = 0.0;
};

/// The ground of one path, with its samples counted from the transmitter.
class Survey {
 public:
  virtual ~Survey() = default;

  [[nodiscard]] Geometry geometry(std::size_t step_count, double step_m, BothEnds<double> heights_m,
                                  double n0);

 private:
  [[nodiscard]] virtual BothEnds<double> ground_m() const = 0;
  [[nodiscard]] virtual double mean_m(Stretch stretch) const = 0;
  /// Where the line that fits a stretch passes under each antenna.
  [[nodiscard]] virtual BothEnds<double> fitted_ground_m(Stretch stretch) const = 0;
  [[nodiscard]] virtual BothEnds<Skyline> skylines(BothEnds<double> antennas_amsl_m,
                                                   double curvature_per_m) = 0;
  /// The lower and the upper one of a Relief.
  [[nodiscard]] virtual std::array<double, 2> deciles_m(double from, double to,
                                                        std::size_t decile_rank) = 0;
};

}  // namespace guardband::radio::itm
