#include "studies/coordination/area_census.hpp"

#include <map>
#include <numeric>

#include "guardband/geo/outline.hpp"
#include "studies/coordination/area_cells.hpp"
#include "studies/coordination/rings.hpp"

namespace guardband::studies::coordination {
namespace {

geo::Bounds bounds_of(const CellGrid& grid, const CellBox& box) {
  return {std::max(grid.lat_deg(static_cast<double>(box.end_row)), -90.0),
          std::min(grid.lat_deg(static_cast<double>(box.row)), 90.0),
          grid.lon_deg(static_cast<double>(box.column)),
          grid.lon_deg(static_cast<double>(box.end_column))};
}

/// From the area in each ring between fixed distances, the last of which is outside them all.
CoveredArea accumulated(std::vector<double> rings_km2) {
  std::partial_sum(rings_km2.begin(), rings_km2.end(), rings_km2.begin());
  const double total_km2 = rings_km2.back();
  rings_km2.pop_back();
  return {total_km2, std::move(rings_km2)};
}

/// The region in the turn of longitude that is nearest the map.
geo::Bounds region_near_map(const Scenario& scenario) {
  geo::Bounds region = scenario.fixed.region;
  const geo::Bounds map = scenario.grid.bounds();
  const double shift_deg =
      360.0 *
      round_to_even((map.west_deg + map.east_deg - region.west_deg - region.east_deg) / 720.0);
  region.west_deg += shift_deg;
  region.east_deg += shift_deg;
  return region;
}

bool holds(const geo::Bounds& region, geo::LatLon point) {
  const double past_west_deg = point.lon_deg - region.west_deg;
  return point.lat_deg > region.south_deg && point.lat_deg <= region.north_deg &&
         past_west_deg - 360.0 * floor(past_west_deg / 360.0) < region.east_deg - region.west_deg;
}

}  // namespace

CoordinationArea measure_area(const Scenario& scenario, const engine::Partial& partial,
                              std::size_t criterion) {
  const CellGrid& grid = scenario.grid;
  const AreaCells cells(scenario, partial, criterion);
  std::map<Found, double> found_km2;
  std::vector<double> whole_km2(scenario.fixed.distances_km.size() + 1);
  std::vector<double> in_region_km2 = whole_km2;
  std::size_t cell_count = 0;
  geo::CellOutline outline;
  for (const results::TileIndex tile : cells.tiles()) {
    const std::int64_t top = tile.row * tile_cells;
    const std::int64_t left = tile.column * tile_cells;
    const std::vector<Found> found = cells.read(tile);
    std::vector<std::uint8_t> marks(found.size());
    std::ranges::transform(found, marks.begin(),
                           [](Found how) { return how != Found::not_at_all; });
    outline.add_tile(top, left, tile_cells, marks);

    std::vector<double> cell_km2;
    for (std::int64_t row = top; row < top + tile_cells; ++row) {
      cell_km2.push_back(geo::area_km2(bounds_of(grid, {row, row + 1, 0, 1})));
    }
    const auto row_of = [&](const CellBox& part, std::int64_t row) {
      return std::span(marks).subspan((row - top) * tile_cells + part.column - left,
                                      part.end_column - part.column);
    };
    const auto has_marks = [&](const CellBox& part) {
      for (std::int64_t row = part.row; row < part.end_row; ++row) {
        if (std::ranges::count(row_of(part, row), 1) > 0) return true;
      }
      return false;
    };
    const auto add = [&](const CellBox& part, std::size_t ring) {
      for (std::int64_t row = part.row; row < part.end_row; ++row) {
        for (std::int64_t column = part.column; column < part.end_column; ++column) {
          if (row_of(part, row)[column - part.column] == 0) continue;
          ++cell_count;
          found_km2[found[(row - top) * tile_cells + column - left]] += cell_km2[row - top];
          whole_km2[ring] += cell_km2[row - top];
          if (holds(scenario.fixed.region, grid.centre_of(row, column))) {
            in_region_km2[ring] += cell_km2[row - top];
          }
        }
      }
    };
    for_each_ring_part(scenario, scenario.fixed.distances_km,
                       {top, top + tile_cells, left, left + tile_cells}, has_marks, add);
  }
  return {accumulated(whole_km2), accumulated(in_region_km2),
          found_km2[Found::by_revision_1] > 0.0 ? std::nan("") : found_km2[Found::by_all],
          cell_count,
          outline.wkt({grid.map.top, grid.map.left}, grid.map.cell_height, grid.map.cell_width)};
}

CoveredArea measure_region(const Scenario& scenario) {
  const CellGrid& grid = scenario.grid;
  const geo::Bounds region = region_near_map(scenario);
  const auto edge = [](double cell) { return static_cast<std::int64_t>(std::ceil(cell - 0.5)); };
  const CellBox cells{edge(grid.row_at(region.north_deg)), edge(grid.row_at(region.south_deg)),
                      edge(grid.column_at(region.west_deg)), edge(grid.column_at(region.east_deg))};
  std::vector<double> rings_km2(scenario.fixed.distances_km.size() + 1);
  for_each_ring_part(
      scenario, scenario.fixed.distances_km, cells, [](const CellBox& /*part*/) { return true; },
      [&](const CellBox& part, std::size_t ring) {
        rings_km2[ring] += geo::area_km2(bounds_of(grid, part));
      });
  return accumulated(rings_km2);
}

}  // namespace guardband::studies::coordination
