#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "studies/coordination/cell_grid.hpp"

namespace guardband::studies::coordination {

inline constexpr float no_value = std::numeric_limits<float>::quiet_NaN();

/// A map small enough to hold whole.
class Picture {
 public:
  /// An odd factor puts the centre of each coarse cell on that of a fine one.
  Picture(const CellGrid& fine, std::int64_t most_cells_a_side)
      : factor_((std::max(fine.map.rows, fine.map.columns) / most_cells_a_side + 1) | 1),
        grid_(fine.coarsened(factor_)) {}

  [[nodiscard]] std::int64_t factor() const { return factor_; }
  [[nodiscard]] const CellGrid& grid() const { return grid_; }

  void set(std::int64_t row, std::int64_t column, double value) {
    std::vector<float>& tile = (*tiles_)[{static_cast<std::int32_t>(row / tile_cells),
                                          static_cast<std::int32_t>(column / tile_cells)}];
    tile.resize(tile_cells * tile_cells, no_value);
    tile[row % tile_cells * tile_cells + column % tile_cells] = static_cast<float>(value);
  }

  [[nodiscard]] results::Map map(const std::string& name, const std::string& unit) const {
    results::Map picture{.name = name, .unit = unit, .grid = grid_.map};
    for (const auto& [index, cells] : *tiles_) picture.tiles.push_back(index);
    picture.read_tile = [tiles = tiles_](results::TileIndex index) { return tiles->at(index); };
    return picture;
  }

 private:
  using Tiles = std::map<results::TileIndex, std::vector<float>>;

  std::int64_t factor_;
  CellGrid grid_;
  std::shared_ptr<Tiles> tiles_ = std::make_shared<Tiles>();
};

}  // namespace guardband::studies::coordination
