#include "studies/coordination/maps.hpp"

#include <algorithm>
#include <iterator>
#include <limits>
#include <map>

#include "studies/coordination/area_cells.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

constexpr float no_value = std::numeric_limits<float>::quiet_NaN();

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

/// Where the radials went, and so only from terrain that the job needs.
results::Map relief_map(const Scenario& scenario, const engine::Partial& partial) {
  Picture relief(scenario.grid, 1200);
  const std::int64_t factor = relief.factor();
  for (const results::TileIndex tile : partial.tile_indices(tallies::excess_map)) {
    const std::vector<float> excess_db = partial.read_tile(tallies::excess_map, tile);
    std::vector<std::pair<std::int64_t, std::int64_t>> cells;
    std::vector<geo::LatLon> points;
    for (std::int64_t cell = 0; cell < tile_cells * tile_cells; ++cell) {
      const std::int64_t row = tile.row * tile_cells + cell / tile_cells;
      const std::int64_t column = tile.column * tile_cells + cell % tile_cells;
      if (!std::isfinite(excess_db[cell]) || row % factor != factor / 2 ||
          column % factor != factor / 2) {
        continue;
      }
      cells.emplace_back(row / factor, column / factor);
      points.push_back(scenario.grid.centre_of(row, column));
    }
    const std::vector<double> heights_m = scenario.terrain().heights_m(points);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      relief.set(cells[i].first, cells[i].second, heights_m[i]);
    }
  }
  return relief.map("relief", "m");
}

results::Map service_distance_map(const Scenario& scenario) {
  Picture distances(scenario.grid, 200);
  const CellGrid& grid = distances.grid();
  for (std::int64_t row = 0; row < grid.map.rows; ++row) {
    for (std::int64_t column = 0; column < grid.map.columns; ++column) {
      const geo::LatLon centre = grid.centre_of(row, column);
      if (centre.lat_deg < -90.0) continue;
      distances.set(row, column, std::max(scenario.to_service_area.distance_km(centre), 0.0));
    }
  }
  return distances.map("service_distance", "km");
}

}  // namespace

std::vector<results::Map> make_maps(const Scenario& scenario, const engine::Partial& partial) {
  const std::vector<results::TileIndex> swept = partial.tile_indices(tallies::excess_map);
  const auto read_margin = [&partial](results::TileIndex tile) {
    std::vector<float> cells = partial.read_tile(tallies::excess_map, tile);
    for (float& value : cells) value = std::isfinite(value) ? -value : no_value;
    return cells;
  };
  std::vector<results::Map> maps{{"margin", "dB", "", scenario.grid.map, swept, read_margin}};
  if (scenario.stations.receives()) {
    const auto read_power = [read_margin, power_dbw_mhz = scenario.stations.at(0).power_dbw_mhz()](
                                results::TileIndex tile) {
      std::vector<float> cells = read_margin(tile);
      for (float& value : cells) value += static_cast<float>(power_dbw_mhz);
      return cells;
    };
    maps.push_back({"max_power", "dBW/MHz", "", scenario.grid.map, swept, read_power});
  }

  for (std::size_t criterion = 0; criterion < scenario.criteria.size(); ++criterion) {
    const AreaCells area(scenario, partial, criterion);
    const auto read_area = [area, swept, read_margin](results::TileIndex tile) {
      std::vector<float> cells = std::ranges::binary_search(swept, tile)
                                     ? read_margin(tile)
                                     : std::vector(tile_cells * tile_cells, no_value);
      const std::vector<Found> found = area.read(tile);
      for (std::size_t i = 0; i < cells.size(); ++i) {
        if (found[i] != Found::not_at_all) {
          cells[i] = 1.0F;
        } else if (!std::isnan(cells[i])) {
          cells[i] = 0.0F;
        }
      }
      return cells;
    };
    std::vector<results::TileIndex> tiles;
    std::ranges::set_union(swept, area.tiles(), std::back_inserter(tiles));
    maps.push_back(
        {"areas", "", scenario.criteria[criterion].name, scenario.grid.map, tiles, read_area});
  }
  maps.push_back(service_distance_map(scenario));
  if (!scenario.terrain().is_smooth()) maps.push_back(relief_map(scenario, partial));
  return maps;
}

}  // namespace guardband::studies::coordination
