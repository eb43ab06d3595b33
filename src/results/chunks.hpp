#pragma once

// Chunks as HDF5's shuffle and deflate filters store them. Any thread or rank can make one, and the
// file then takes it as it is.

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/results/map.hpp"

namespace guardband::results {

[[nodiscard]] std::string deflated(std::string_view bytes);

/// From the tile_side squared cells of a tile. A map smaller than a tile has smaller chunks.
[[nodiscard]] std::string chunk_of_tile(const MapGrid& grid, std::span<const float> cells);
[[nodiscard]] std::vector<float> tile_of_chunk(const MapGrid& grid, std::string_view chunk);

}  // namespace guardband::results
