#pragma once

// What the writer and the reader of a result must agree on.

#include <algorithm>
#include <array>
#include <string>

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
