#pragma once

#include <vector>

namespace guardband::core {

/// A level that is straight in decibels between its points, as masks and filters are given. The
/// first and the last level hold beyond them.
class Curve {
 public:
  struct Point {
    double x;
    double level_db;
  };

  /// At least one point, by rising x. A repeated x is a step.
  explicit Curve(std::vector<Point> points) : points_(std::move(points)) {}

  /// At a step, the level after it.
  [[nodiscard]] double level_db(double x) const;
  /// The integral of the level as a power ratio; zero unless `to` is above `from`.
  [[nodiscard]] double integral(double from, double to) const;

 private:
  std::vector<Point> points_;
};

}  // namespace guardband::core
