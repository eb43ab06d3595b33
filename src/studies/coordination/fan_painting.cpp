#include "studies/coordination/fan_painting.hpp"

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "studies/coordination/area_cells.hpp"
#include "studies/coordination/fan_outline.hpp"
#include "studies/coordination/fan_row_kernel.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

/// One tile of each map. The partial gets a tile only when a cell of it is painted.
class TileTallies {
 public:
  TileTallies(engine::Partial& partial, results::TileIndex tile, std::size_t criterion_count)
      : partial_(partial), tile_(tile), areas_(criterion_count) {}

  [[nodiscard]] std::span<float> excess_db(std::int64_t row) {
    if (excess_db_.empty()) excess_db_ = partial_.tile(tallies::excess_map, tile_);
    return excess_db_.subspan(row * tile_cells, tile_cells);
  }

  void add_to_area(std::int64_t cell, std::size_t criterion, Found found) {
    std::span<float>& area = areas_[criterion];
    if (area.empty()) area = partial_.tile(tallies::area_map(criterion), tile_);
    area[cell] = std::max(area[cell], static_cast<float>(found));
  }

 private:
  engine::Partial& partial_;
  results::TileIndex tile_;
  std::span<float> excess_db_;
  std::vector<std::span<float>> areas_;
};

/// Beyond it the fan has nothing to paint.
double painted_length_km(const Scenario& scenario, const RadialFan& fan) {
  if (!fan.spokes.front().excess_db.empty()) return scenario.radials.length_km;
  double length_km = 0.0;
  for (const Spoke& spoke : fan.spokes)
    length_km = std::max(length_km, std::ranges::max(spoke.reach_km));
  return length_km;
}

/// What the cells nearest to each spoke take from it.
struct SpokeColumns {
  explicit SpokeColumns(const std::vector<Spoke>& spokes) : reach_about_km(spokes.size(), -1.0) {
    static constexpr float none_db = -std::numeric_limits<float>::infinity();
    for (std::size_t own = 0; own < spokes.size(); ++own) {
      excess_db.push_back(spokes[own].excess_db.data());
      for (std::size_t other = own > 0 ? own - 1 : 0; other < std::min(own + 2, spokes.size());
           ++other) {
        for (const double reach_km : spokes[other].reach_km)
          reach_about_km[own] = std::max(reach_about_km[own], reach_km);
      }
    }
    excess_db.push_back(&none_db);
  }

  std::vector<const float*> excess_db;  ///< With one more, for the cells outside the fan.
  std::vector<double> reach_about_km;
};

void paint_tile(const Scenario& scenario, const RadialFan& fan, const SpokeColumns& columns,
                const std::vector<Spoke>& half, const FanOutline& outline, results::TileIndex tile,
                engine::Partial& partial) {
  const std::size_t criterion_count = fan.spokes.front().reach_km.size();
  const bool has_excess = !fan.spokes.front().excess_db.empty();
  const CellLocator locator(scenario.grid, tile, fan.station);
  FanRow part{locator, fan.spokes, columns.reach_about_km, scenario.radials.length_km,
              2.0 / scenario.cell_km};
  RowCells cells;
  WedgeFinder wedges(fan.spokes);
  WedgeFinder half_wedges(half);
  TileTallies maps(partial, tile, criterion_count);

  // Rows and columns below are counted within the tile.
  const std::int64_t top = tile.row * tile_cells;
  const std::int64_t left = tile.column * tile_cells;
  const std::int64_t end_row = std::min(outline.end_row() - top, tile_cells);
  for (auto row = std::max<std::int64_t>(outline.first_row - top, 0); row < end_row; ++row) {
    const ColumnRange on_map = outline.columns_of(top + row);
    part.first_column = std::max<std::int64_t>(on_map.first - left, 0);
    part.last_column = std::min(on_map.last - left, tile_cells - 1);
    if (part.last_column < part.first_column) continue;
    part.parallel = locator.parallel_of(row);
    find_cells(part, cells);

    if (has_excess && cells.has_any_inside) {
      const std::span<float> excess_db = maps.excess_db(row);
      for (std::int64_t column = part.first_column; column <= part.last_column; ++column) {
        const float own_db =
            columns.excess_db[cells.nearest_spoke[column]][cells.half_cell[column]];
        excess_db[column] = own_db > excess_db[column] ? own_db : excess_db[column];
      }
    }
    for (const double reached : std::span(cells.reached_columns).first(cells.reached_count)) {
      const auto column = static_cast<std::int64_t>(reached);
      const CellPlace<double> place = locator.place_of<double>(
          part.parallel, {locator.lon_sines()[column], locator.lon_cosines()[column]});
      const std::optional<CellInWedge> in_wedge = wedges.find(place);
      if (!in_wedge) continue;

      const std::int64_t cell = row * tile_cells + column;
      for (std::size_t criterion = 0; criterion < criterion_count; ++criterion) {
        if (!in_wedge->is_within_reach(criterion)) continue;
        const std::optional<CellInWedge> coarse =
            half.empty() ? std::nullopt : half_wedges.find(place);
        maps.add_to_area(
            cell, criterion,
            coarse && coarse->is_within_reach(criterion) ? Found::by_half : Found::by_all);
      }
    }
  }
}

/// The columns that the outline takes up in one row of tiles.
ColumnRange columns_in_tile_row(const FanOutline& outline, std::int64_t tile_row) {
  const std::int64_t first_row = std::max(tile_row * tile_cells, outline.first_row);
  const std::int64_t end_row = std::min((tile_row + 1) * tile_cells, outline.end_row());
  ColumnRange all = outline.columns_of(first_row);
  for (std::int64_t row = first_row + 1; row < end_row; ++row) {
    const ColumnRange columns = outline.columns_of(row);
    all = {std::min(all.first, columns.first), std::max(all.last, columns.last)};
  }
  return all;
}

}  // namespace

void paint_fan(const Scenario& scenario, const RadialFan& fan, const std::vector<Spoke>& half,
               engine::Partial& partial) {
  const double length_km = painted_length_km(scenario, fan);
  if (length_km == 0.0) return;
  const FanOutline outline = outline_of(fan, length_km, scenario.grid);
  const SpokeColumns spokes(fan.spokes);
  for (auto row = outline.first_row / tile_cells; row * tile_cells < outline.end_row(); ++row) {
    const ColumnRange columns = columns_in_tile_row(outline, row);
    for (auto column = columns.first / tile_cells; column * tile_cells <= columns.last; ++column) {
      paint_tile(scenario, fan, spokes, half, outline,
                 {static_cast<std::int32_t>(row), static_cast<std::int32_t>(column)}, partial);
    }
  }
}

}  // namespace guardband::studies::coordination
