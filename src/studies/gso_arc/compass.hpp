#pragma once

#include <cstddef>
#include <vector>

namespace guardband::studies::gso_arc {

/// From one grid azimuth clockwise to another. Across north, `from_deg` is the larger.
struct AzimuthInterval {
  double from_deg;
  double to_deg;

  bool operator==(const AzimuthInterval&) const = default;
};

/// The azimuths of a grid in clockwise order, each direction once.
class Compass {
 public:
  explicit Compass(const std::vector<double>& azimuths_deg);

  struct Point {
    double azimuth_deg;  ///< From 0, below 360.
    std::size_t index;   ///< In the grid.
  };
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }

  /// The runs of marked azimuths; `marked` is in the grid's order. No run crosses a hole in the
  /// grid, since nothing is known there.
  [[nodiscard]] std::vector<AzimuthInterval> intervals(const std::vector<bool>& marked) const;

 private:
  std::vector<Point> points_;
  std::vector<bool> adjoins_next_;
};

}  // namespace guardband::studies::gso_arc
