#pragma once

// Where the cells of one row of a tile lie in a fan, a vector of them at a time.

#include <array>
#include <cstdint>
#include <span>

#include "studies/coordination/fan_geometry.hpp"

namespace guardband::studies::coordination {

struct FanRow {
  const CellLocator& locator;
  std::span<const Spoke> spokes;
  /// For each spoke, the furthest reach on it and its neighbours; or less than 0.
  std::span<const double> reach_about_km;
  double length_km;
  double half_cells_per_km;
  geo::Vector parallel{};
  std::int64_t first_column = 0;
  std::int64_t last_column = 0;
};

struct RowCells {
  /// By column. A cell outside the fan has the spoke after the last, and half cell 0.
  std::array<std::int32_t, padded_tile_side> nearest_spoke{};
  std::array<std::int32_t, padded_tile_side> half_cell{};
  bool has_any_inside = false;
  /// The cells that may be within the reach of a criterion.
  std::array<double, padded_tile_side> reached_columns{};
  std::size_t reached_count = 0;
  std::size_t last_spoke = 0;  ///< Where the next search starts.
};

/// Every instruction set gives the same.
void find_cells(const FanRow& row, RowCells& cells);

}  // namespace guardband::studies::coordination
