#pragma once

// Places in a raster.

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace guardband::geo {

/// In a raster's own coordinate system, or in its samples from the outer corner of the first.
struct Point {
  double x = 0.0;
  double y = 0.0;
};

struct Box {
  Point low;
  Point high;

  [[nodiscard]] bool holds(Point point) const {
    return point.x >= low.x && point.x <= high.x && point.y >= low.y && point.y <= high.y;
  }
  [[nodiscard]] bool is_empty() const { return high.x <= low.x || high.y <= low.y; }
  [[nodiscard]] Box with(Point point) const {
    return {{std::min(low.x, point.x), std::min(low.y, point.y)},
            {std::max(high.x, point.x), std::max(high.y, point.y)}};
  }

  [[nodiscard]] Box shared_with(const Box& other) const {
    return {{std::max(low.x, other.low.x), std::max(low.y, other.low.y)},
            {std::min(high.x, other.high.x), std::min(high.y, other.high.y)}};
  }
};

[[nodiscard]] inline bool any_holds(const std::vector<Box>& boxes, Point point) {
  return std::ranges::any_of(boxes, [&](const Box& box) { return box.holds(point); });
}

/// In GDAL's order.
using Affine = std::array<double, 6>;

[[nodiscard]] inline Point transformed(const Affine& map, Point point) {
  return {map[0] + map[1] * point.x + map[2] * point.y,
          map[3] + map[4] * point.x + map[5] * point.y};
}

/// The box around all four corners.
[[nodiscard]] inline Box transformed(const Affine& map, const Box& box) {
  const Point first = transformed(map, box.low);
  Box around{first, first};
  for (const Point given : {box.high, Point{box.low.x, box.high.y}, Point{box.high.x, box.low.y}}) {
    around = around.with(transformed(map, given));
  }
  return around;
}

struct Window {
  int column = 0;
  int row = 0;
  int columns = 0;
  int rows = 0;

  /// The samples that a box touches.
  [[nodiscard]] static Window over(const Box& box) {
    const auto column = static_cast<int>(std::floor(box.low.x));
    const auto row = static_cast<int>(std::floor(box.low.y));
    return {column, row, static_cast<int>(std::floor(box.high.x)) + 1 - column,
            static_cast<int>(std::floor(box.high.y)) + 1 - row};
  }
  [[nodiscard]] Box box() const {
    return {{1.0 * column, 1.0 * row}, {1.0 * column + columns, 1.0 * row + rows}};
  }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(columns) * rows; }
  [[nodiscard]] Window grown(int margin) const {
    return {column - margin, row - margin, columns + 2 * margin, rows + 2 * margin};
  }
  /// Of the sample that holds a point of its box, row by row.
  [[nodiscard]] std::size_t index_of(Point point) const {
    return static_cast<std::size_t>(point.y - row) * columns +
           static_cast<std::size_t>(point.x - column);
  }
};

}  // namespace guardband::geo
