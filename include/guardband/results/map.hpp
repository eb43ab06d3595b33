#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace guardband::results {

/// Maps are handled in square tiles of this many cells a side, row by row from the north-west.
inline constexpr std::size_t tile_side = 256;

struct TileIndex {
  std::int32_t row = 0;
  std::int32_t column = 0;

  auto operator<=>(const TileIndex&) const = default;
};

/// A north-up raster. `left` and `top` are the outer edges of its first cell, in the units of
/// `crs`.
struct MapGrid {
  std::string crs;  ///< As GDAL reads it: "EPSG:4326", or a PROJ string.
  double left = 0.0;
  double top = 0.0;
  double cell_width = 0.0;
  double cell_height = 0.0;  ///< Positive.
  std::int64_t rows = 0;
  std::int64_t columns = 0;
};

/// A raster that is never held whole: its tiles are made one at a time, as they are needed.
struct Map {
  std::string name;
  std::string unit;
  std::string layer;  ///< Tells apart the maps of one name, such as by criterion.
  MapGrid grid;
  std::vector<TileIndex> tiles;  ///< Those that hold data.
  /// tile_side squared cells; NaN where there is no value.
  std::function<std::vector<float>(TileIndex)> read_tile;
};

}  // namespace guardband::results
