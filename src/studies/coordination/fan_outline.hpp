#pragma once

#include <cstdint>
#include <vector>

#include "studies/coordination/radial_fan.hpp"

namespace guardband::studies::coordination {

/// Columns of the map, both ends included. There are none if `last` is below `first`.
struct ColumnRange {
  std::int64_t first;
  std::int64_t last;
};

/// Cells of the map that hold all of a fan, and a few more around it.
struct FanOutline {
  std::int64_t first_row;
  std::vector<ColumnRange> columns;  ///< For each row from the first on.

  [[nodiscard]] std::int64_t end_row() const { return first_row + std::ssize(columns); }
  [[nodiscard]] ColumnRange columns_of(std::int64_t row) const { return columns[row - first_row]; }
};

[[nodiscard]] FanOutline outline_of(const RadialFan& fan, double length_km, const CellGrid& grid);

}  // namespace guardband::studies::coordination
