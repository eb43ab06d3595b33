#pragma once

// The outline of a set of cells follows from its corners alone. The corners of two sets that do not
// overlap simply add up, so that tiles can be outlined apart and joined at almost no cost.

#include <cstdint>
#include <span>
#include <vector>

namespace guardband::geo {

/// A point at which four cells meet: the north-west corner of that in this row and column.
struct CellCorner {
  std::int64_t row;
  std::int64_t column;
  /// How many of the north-west and south-east cells are marked, less those of the other two.
  int weight;
};

/// Adds the corners of a square tile, as if no cell beyond it were marked.
void add_cell_corners(std::int64_t first_row, std::int64_t first_column, int side,
                      std::span<const std::uint8_t> marks, std::vector<CellCorner>& corners);

using CellRing = std::vector<CellCorner>;
using CellPolygon = std::vector<CellRing>;  ///< Its outer ring, and then its holes.

/// Valid polygons: no ring touches itself, and cells that meet only at a corner are not joined.
[[nodiscard]] std::vector<CellPolygon> cell_polygons(std::vector<CellCorner> corners);

}  // namespace guardband::geo
