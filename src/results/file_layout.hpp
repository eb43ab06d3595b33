#pragma once

// What the writer and the reader of a result must agree on.

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "guardband/core/histogram.hpp"
#include "guardband/results/map.hpp"
#include "results/hdf5_node.hpp"

namespace guardband::results {

inline constexpr std::string_view result_format_name = "guardband-result";

/// In the order of ColumnType.
inline constexpr std::array<std::string_view, 4> column_type_names{"number", "integer", "text",
                                                                   "geometry"};

inline constexpr hsize_t state_block_bytes = hsize_t{1} << 20;

[[nodiscard]] inline std::string dataset_name(std::string column_name) {
  std::ranges::replace(column_name, '/', '|');
  return column_name;
}

[[nodiscard]] inline hdf5::Shape map_shape(const MapGrid& grid) {
  return {static_cast<hsize_t>(grid.rows), static_cast<hsize_t>(grid.columns)};
}

[[nodiscard]] inline hdf5::Shape chunk_shape(const MapGrid& grid) {
  const hdf5::Shape shape = map_shape(grid);
  return {std::min<hsize_t>(shape[0], tile_side), std::min<hsize_t>(shape[1], tile_side)};
}

/// The first so many rows and columns of a tile, side by side.
[[nodiscard]] inline std::vector<float> cropped_cells(std::span<const float> cells,
                                                      const hdf5::Shape& count) {
  std::vector<float> cropped(count[0] * count[1]);
  for (std::size_t row = 0; row < count[0]; ++row)
    std::copy_n(&cells[row * tile_side], count[1], cropped.data() + row * count[1]);
  return cropped;
}

/// A whole tile again, with NaN in the other cells.
[[nodiscard]] inline std::vector<float> padded_cells(std::span<const float> cropped,
                                                     const hdf5::Shape& count) {
  std::vector<float> cells(tile_side * tile_side, std::nanf(""));
  for (std::size_t row = 0; row < count[0]; ++row)
    std::copy_n(cropped.data() + row * count[1], count[1], &cells[row * tile_side]);
  return cells;
}

/// The share of all samples in each bin or below.
[[nodiscard]] inline std::vector<double> cdf_of(const core::Histogram& histogram) {
  std::vector<double> shares;
  std::uint64_t passed = histogram.minus_infinity_count();
  for (const std::uint64_t count : histogram.counts())
    shares.push_back(static_cast<double>(passed += count));
  for (double& share : shares) share /= static_cast<double>(passed);
  return shares;
}

/// The cells of a tile that lie within a map of this shape.
[[nodiscard]] inline hdf5::Slice tile_slice(TileIndex tile, const hdf5::Shape& shape) {
  const hdf5::Shape start{static_cast<hsize_t>(tile.row) * tile_side,
                          static_cast<hsize_t>(tile.column) * tile_side};
  const auto count = [&](std::size_t axis) {
    return start[axis] < shape.at(axis) ? std::min<hsize_t>(shape[axis] - start[axis], tile_side)
                                        : 0;
  };
  return {start, {count(0), count(1)}};
}

}  // namespace guardband::results
