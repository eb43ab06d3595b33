#include "studies/coordination/area_cells.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <string>

#include "studies/coordination/rings.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

/// Calls visit(part) for the parts of a box that hold the service area. Their centres lie within
/// half a diagonal of it, so that no point of a road is left out.
template <class Wanted, class Visit>
void for_each_served_part(const Scenario& scenario, const CellBox& box, const Wanted& wanted,
                          const Visit& visit) {
  const std::array half_diagonal_km{scenario.cell_km * std::sqrt(0.5)};
  for_each_ring_part(scenario, half_diagonal_km, box, wanted,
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

std::vector<results::TileIndex> served_tiles(const Scenario& scenario) {
  std::set<results::TileIndex> tiles;
  const auto tile_of = [](std::int64_t row, std::int64_t column) {
    return results::TileIndex{static_cast<std::int32_t>(row / tile_cells),
                              static_cast<std::int32_t>(column / tile_cells)};
  };
  const auto is_new = [&](const CellBox& part) {
    const results::TileIndex first = tile_of(part.row, part.column);
    return first != tile_of(part.end_row - 1, part.end_column - 1) || !tiles.contains(first);
  };
  const results::MapGrid& map = scenario.grid.map;
  for_each_served_part(scenario, {0, map.rows, 0, map.columns}, is_new, [&](const CellBox& part) {
    const results::TileIndex first = tile_of(part.row, part.column);
    const results::TileIndex last = tile_of(part.end_row - 1, part.end_column - 1);
    for (auto row = first.row; row <= last.row; ++row) {
      for (auto column = first.column; column <= last.column; ++column) tiles.insert({row, column});
    }
  });
  return {tiles.begin(), tiles.end()};
}

std::vector<std::vector<Found>> area_cells(const Scenario& scenario, const engine::Partial& partial,
                                           results::TileIndex tile) {
  const CellBox box = box_of_tile(scenario.grid, tile);
  std::vector<CellBox> served;
  for_each_served_part(
      scenario, box, [](const CellBox& /*part*/) { return true; },
      [&](const CellBox& part) { served.push_back(part); });

  std::vector<std::vector<Found>> by_criterion(scenario.criteria.size());
  for (std::size_t criterion = 0; criterion < by_criterion.size(); ++criterion) {
    const std::string name = tallies::area_map(criterion);
    const bool is_painted = partial.has_tile(name, tile);
    if (!is_painted && served.empty()) continue;
    std::vector<Found>& cells = by_criterion[criterion];
    cells.resize(tile_cells * tile_cells, Found::not_at_all);
    if (is_painted) {
      std::ranges::transform(partial.read_tile(name, tile), cells.begin(), [](float value) {
        return static_cast<Found>(static_cast<int>(std::max(value, 0.0F)));
      });
    }
    for (const CellBox& part : served) {
      for (std::int64_t row = part.row; row < part.end_row; ++row) {
        std::fill_n(cells.begin() + (row - box.row) * tile_cells + part.column - box.column,
                    part.end_column - part.column, Found::by_half);
      }
    }
  }
  return by_criterion;
}

}  // namespace guardband::studies::coordination
