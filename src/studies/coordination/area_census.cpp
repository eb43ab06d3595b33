#include "studies/coordination/area_census.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <limits>
#include <numeric>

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

bool holds_latitude(const geo::Bounds& region, double lat_deg) {
  return lat_deg > region.south_deg && lat_deg <= region.north_deg;
}

bool holds_longitude(const geo::Bounds& region, double lon_deg) {
  const double past_west_deg = lon_deg - region.west_deg;
  return past_west_deg - 360.0 * floor(past_west_deg / 360.0) < region.east_deg - region.west_deg;
}

CellBox whole_tile(results::TileIndex tile) {
  return {tile.row * tile_cells, (tile.row + 1) * tile_cells, tile.column * tile_cells,
          (tile.column + 1) * tile_cells};
}

/// Adds the cells of a box that lie in the study region, ring by ring.
void add_region_rings(const Scenario& scenario, const CellBox& box,
                      std::vector<double>& rings_km2) {
  if (scenario.fixed.distances_km.empty()) return;
  const CellGrid& grid = scenario.grid;
  const geo::Bounds region = region_near_map(scenario);
  const auto edge = [](double cell) { return static_cast<std::int64_t>(std::ceil(cell - 0.5)); };
  const CellBox cells{std::max(box.row, edge(grid.row_at(region.north_deg))),
                      std::min(box.end_row, edge(grid.row_at(region.south_deg))),
                      std::max(box.column, edge(grid.column_at(region.west_deg))),
                      std::min(box.end_column, edge(grid.column_at(region.east_deg)))};
  if (cells.column >= cells.end_column) return;
  std::vector<double> column_km2{0.0};  // Down to each row.
  for (std::int64_t row = cells.row; row < cells.end_row; ++row)
    column_km2.push_back(geo::area_km2(bounds_of(grid, {cells.row, row + 1, 0, 1})));
  for_each_ring_part(
      scenario, scenario.fixed.distances_km, cells, [](const CellBox& /*part*/) { return true; },
      [&](const CellBox& part, std::size_t ring) {
        rings_km2[ring] +=
            (column_km2[part.end_row - cells.row] - column_km2[part.row - cells.row]) *
            static_cast<double>(part.end_column - part.column);
      });
}

/// The places of the sums that a tile's count starts with. Its outline follows them.
struct Sums {
  static constexpr std::size_t cell_count = 0;
  static constexpr std::size_t by_all_km2 = 1;
  static constexpr std::size_t by_revision_1_km2 = 2;
  static constexpr std::size_t rings_km2 = 3;

  explicit Sums(const Scenario& scenario) : ring_count(scenario.fixed.distances_km.size() + 1) {}

  std::size_t ring_count;
  std::size_t rings_in_region_km2 = rings_km2 + ring_count;
  std::size_t size = rings_in_region_km2 + ring_count;
};

}  // namespace

AreaCensus::AreaCensus(const Scenario& scenario)
    : scenario_(scenario), sums_(Sums(scenario).size) {}

std::vector<double> AreaCensus::count_tile(const Scenario& scenario, results::TileIndex tile,
                                           std::span<const Found> cells) {
  const CellGrid& grid = scenario.grid;
  const std::int64_t top = tile.row * tile_cells;
  const std::int64_t left = tile.column * tile_cells;
  std::vector<double> cell_km2;
  std::vector<std::uint8_t> is_column_in_region;
  for (std::int64_t i = 0; i < tile_cells; ++i) {
    cell_km2.push_back(geo::area_km2(bounds_of(grid, {top + i, top + i + 1, 0, 1})));
    is_column_in_region.push_back(
        holds_longitude(scenario.fixed.region, grid.centre_of(top, left + i).lon_deg) ? 1 : 0);
  }
  const auto row_of = [&](const CellBox& part, std::int64_t row) {
    return cells.subspan((row - top) * tile_cells + part.column - left,
                         part.end_column - part.column);
  };
  const auto has_cells = [&](const CellBox& part) {
    for (std::int64_t row = part.row; row < part.end_row; ++row) {
      if (std::ranges::max(row_of(part, row)) != Found::not_at_all) return true;
    }
    return false;
  };

  const Sums places(scenario);
  std::vector<double> sums(places.size);
  const auto add = [&](const CellBox& part, std::size_t ring) {
    for (std::int64_t row = part.row; row < part.end_row; ++row) {
      const std::span<const Found> found = row_of(part, row);
      const auto count = [&](Found how) {
        return static_cast<double>(std::ranges::count(found, how));
      };
      const double one_km2 = cell_km2[row - top];
      const double cell_count = static_cast<double>(found.size()) - count(Found::not_at_all);
      sums[Sums::cell_count] += cell_count;
      sums[Sums::by_all_km2] += count(Found::by_all) * one_km2;
      sums[Sums::by_revision_1_km2] += count(Found::by_revision_1) * one_km2;
      sums[Sums::rings_km2 + ring] += cell_count * one_km2;
      if (!holds_latitude(scenario.fixed.region, grid.centre_of(row, left).lat_deg)) continue;
      int count_in_region = 0;
      for (std::size_t i = 0; i < found.size(); ++i)
        count_in_region +=
            found[i] != Found::not_at_all ? is_column_in_region[part.column - left + i] : 0;
      sums[places.rings_in_region_km2 + ring] += count_in_region * one_km2;
    }
  };
  for_each_ring_part(scenario, scenario.fixed.distances_km, whole_tile(tile), has_cells, add);

  std::vector<std::uint8_t> marks(cells.size());
  std::ranges::transform(cells, marks.begin(), [](Found how) { return how != Found::not_at_all; });
  geo::CellOutline outline;
  outline.add_tile(top, left, tile_cells, marks);
  std::ranges::copy(outline.corners(), std::back_inserter(sums));
  return sums;
}

void AreaCensus::add(std::span<const double> counted) {
  std::ranges::transform(sums_, counted, sums_.begin(), std::plus());
  outline_.add_corners(counted.subspan(sums_.size()));
}

CoordinationArea AreaCensus::area() const {
  const Sums places(scenario_);
  const auto rings_from = [&](std::size_t first) {
    const std::span rings_km2 = std::span(sums_).subspan(first, places.ring_count);
    return accumulated({rings_km2.begin(), rings_km2.end()});
  };
  const results::MapGrid& map = scenario_.grid.map;
  return {rings_from(Sums::rings_km2), rings_from(places.rings_in_region_km2),
          sums_[Sums::by_revision_1_km2] > 0.0 ? std::nan("") : sums_[Sums::by_all_km2],
          static_cast<std::size_t>(sums_[Sums::cell_count]),
          outline_.wkt({map.top, map.left}, map.cell_height, map.cell_width)};
}

RegionCensus::RegionCensus(const Scenario& scenario)
    : scenario_(scenario), rings_km2_(scenario.fixed.distances_km.size() + 1) {}

std::vector<double> RegionCensus::count_tile(const Scenario& scenario, results::TileIndex tile) {
  std::vector<double> rings_km2(scenario.fixed.distances_km.size() + 1);
  add_region_rings(scenario, whole_tile(tile), rings_km2);
  return rings_km2;
}

void RegionCensus::add(results::TileIndex tile, std::span<const double> counted) {
  std::ranges::transform(rings_km2_, counted, rings_km2_.begin(), std::plus());
  counted_.push_back(whole_tile(tile));
}

CoveredArea RegionCensus::area() const {
  constexpr std::int64_t far = std::numeric_limits<std::int64_t>::max();
  std::vector<double> rings_km2 = rings_km2_;
  CellBox last{-far, -far, far, far};
  const auto add_gap_before = [&](const CellBox& next) {
    if (next.row == last.row) {
      add_region_rings(scenario_, {next.row, next.end_row, last.end_column, next.column},
                       rings_km2);
    } else {
      add_region_rings(scenario_, {last.row, last.end_row, last.end_column, far}, rings_km2);
      add_region_rings(scenario_, {last.end_row, next.row, -far, far}, rings_km2);
      add_region_rings(scenario_, {next.row, next.end_row, -far, next.column}, rings_km2);
    }
    last = next;
  };
  std::ranges::for_each(counted_, add_gap_before);
  add_gap_before({far, far, -far, -far});
  return accumulated(rings_km2);
}

}  // namespace guardband::studies::coordination
