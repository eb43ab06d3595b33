#include "studies/coordination/area_cells.hpp"

#include <algorithm>
#include <set>

#include "studies/coordination/rings.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

/// Calls visit(part) for the parts of a box that hold the service area. Their centres lie within
/// half a diagonal of it, so that no point of a road is left out.
template <class Visit>
void for_each_served_part(const Scenario& scenario, const CellBox& box, const Visit& visit) {
  const std::array half_diagonal_km{scenario.cell_km * std::sqrt(0.5)};
  for_each_ring_part(
      scenario, half_diagonal_km, box, [](const CellBox& /*part*/) { return true; },
      [&](const CellBox& part, std::size_t ring) {
        if (ring == 0) visit(part);
      });
}

/// Its part that lies on the map.
CellBox box_of_tile(const CellGrid& grid, results::TileIndex tile) {
  return {tile.row * tile_cells, std::min((tile.row + 1) * tile_cells, grid.map.rows),
          tile.column * tile_cells, std::min((tile.column + 1) * tile_cells, grid.map.columns)};
}

}  // namespace

bool is_in_half(const scene::ServiceArea& service_area, std::size_t position) {
  const std::vector<scene::Position>& positions = service_area.positions;
  const std::size_t shape = positions[position].shape;
  const auto first = static_cast<std::size_t>(
      std::ranges::lower_bound(positions, shape, {}, &scene::Position::shape) - positions.begin());
  const std::size_t index = position - first;
  // Any sampling has the end of a route; but a route of few positions must show as too coarse.
  const bool is_end = position + 1 == positions.size() || positions[position + 1].shape != shape;
  constexpr std::size_t few = 5;
  return index % 2 == 0 || (is_end && index >= few);
}

AreaCells::AreaCells(const Scenario& scenario, const engine::Partial& partial,
                     std::size_t criterion)
    : scenario_(scenario),
      partial_(partial),
      name_(tallies::area_map(criterion)),
      painted_(partial.tile_indices(name_)) {
  std::set<results::TileIndex> tiles(painted_.begin(), painted_.end());
  const results::MapGrid& map = scenario.grid.map;
  for_each_served_part(scenario, {0, map.rows, 0, map.columns}, [&](const CellBox& part) {
    for (auto row = part.row / tile_cells; row * tile_cells < part.end_row; ++row) {
      for (auto column = part.column / tile_cells; column * tile_cells < part.end_column; ++column)
        tiles.insert({static_cast<std::int32_t>(row), static_cast<std::int32_t>(column)});
    }
  });
  tiles_.assign(tiles.begin(), tiles.end());
}

std::vector<Found> AreaCells::read(results::TileIndex tile) const {
  std::vector cells(tile_cells * tile_cells, Found::not_at_all);
  if (std::ranges::binary_search(painted_, tile)) {
    std::ranges::transform(partial_.read_tile(name_, tile), cells.begin(), [](float value) {
      return static_cast<Found>(static_cast<int>(std::max(value, 0.0F)));
    });
  }
  const CellBox box = box_of_tile(scenario_.grid, tile);
  for_each_served_part(scenario_, box, [&](const CellBox& part) {
    for (std::int64_t row = part.row; row < part.end_row; ++row) {
      std::fill_n(cells.begin() + (row - box.row) * tile_cells + part.column - box.column,
                  part.end_column - part.column, Found::by_half);
    }
  });
  return cells;
}

}  // namespace guardband::studies::coordination
