#include "studies/coordination/fan_outline.hpp"

#include <algorithm>
#include <cmath>

namespace guardband::studies::coordination {
namespace {

/// A place on the map, in cells.
struct EdgePoint {
  double row;
  double column;
};

/// Goes out along the first radial, round the arc, and back along the last radial.
std::vector<EdgePoint> trace_edge(const RadialFan& fan, double length_km, const CellGrid& grid) {
  const double first_deg = fan.spokes.front().azimuth_deg;
  const double last_deg = fan.spokes.back().azimuth_deg;
  // Pieces of 4 km or half a degree are nearly straight. A short side needs a dozen all the same,
  // or the box about each piece would hold many cells that the fan misses.
  const auto count_steps = [](double wanted) {
    return static_cast<int>(std::clamp(wanted, 2.0, 48.0));
  };
  const int side_steps = count_steps(std::max(length_km / 4.0, 12.0));
  const int arc_steps = count_steps(2.0 * (last_deg - first_deg));
  std::vector<EdgePoint> edge;
  const auto add = [&](int side_step, double azimuth_deg) {
    const geo::LatLon point =
        geo::destination(fan.station, {length_km * side_step / side_steps, azimuth_deg});
    edge.push_back({grid.row_at(point.lat_deg), grid.column_at(point.lon_deg)});
  };
  for (int step = 0; step < side_steps; ++step) add(step, first_deg);
  for (int step = 0; step < arc_steps; ++step)
    add(side_steps, std::lerp(first_deg, last_deg, 1.0 * step / arc_steps));
  for (int step = side_steps; step >= 0; --step) add(step, last_deg);
  return edge;
}

/// The true edge bows out between two of its points, by far less than this.
double bow_margin_cells(double chord_cells) { return 1.0 + 0.1 * chord_cells; }

std::int64_t index_within(double cell, std::int64_t count) {
  return std::clamp<std::int64_t>(static_cast<std::int64_t>(cell), 0, count - 1);
}

}  // namespace

FanOutline outline_of(const RadialFan& fan, double length_km, const CellGrid& grid) {
  const std::vector<EdgePoint> edge = trace_edge(fan, length_km, grid);
  const results::MapGrid& map = grid.map;
  const auto [top, bottom] = std::ranges::minmax(edge, {}, &EdgePoint::row);
  const double most_margin_rows = bow_margin_cells(bottom.row - top.row);
  FanOutline outline{index_within(top.row - most_margin_rows, map.rows)};
  outline.columns.assign(
      index_within(bottom.row + most_margin_rows, map.rows) - outline.first_row + 1,
      {map.columns, -1});

  // Each piece of the edge widens the rows that it passes through.
  for (std::size_t i = 1; i < edge.size(); ++i) {
    const auto [upper, lower] = std::minmax(edge[i - 1].row, edge[i].row);
    const auto [west, east] = std::minmax(edge[i - 1].column, edge[i].column);
    const double margin_columns = bow_margin_cells(std::hypot(lower - upper, east - west));
    const double margin_rows = std::min(margin_columns, most_margin_rows);
    const std::int64_t last_row = index_within(lower + margin_rows, map.rows);
    for (auto row = index_within(upper - margin_rows, map.rows); row <= last_row; ++row) {
      ColumnRange& columns = outline.columns[row - outline.first_row];
      columns.first = std::min(columns.first, index_within(west - margin_columns, map.columns));
      columns.last = std::max(columns.last, index_within(east + margin_columns, map.columns));
    }
  }
  return outline;
}

}  // namespace guardband::studies::coordination
