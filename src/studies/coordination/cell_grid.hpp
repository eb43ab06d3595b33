#pragma once

#include <cstdint>
#include <span>

#include "guardband/geo/geodesy.hpp"
#include "guardband/results/map.hpp"

namespace guardband::studies::coordination {

inline constexpr auto tile_cells = static_cast<std::int64_t>(results::tile_side);

/// Cells of equal latitude and longitude. Longitudes run on past 180 degrees. Rows and columns
/// outside the map are still places on the Earth.
struct CellGrid {
  /// Holds all within `reach_km` of the points, going round the globe the shortest way. Cells are
  /// square at its middle latitude.
  [[nodiscard]] static CellGrid around(std::span<const geo::LatLon> points, double reach_km,
                                       double cell_km);

  /// The same extent or a little more, in cells `factor` times as wide.
  [[nodiscard]] CellGrid coarsened(std::int64_t factor) const;

  /// Whole numbers are the edges of cells.
  [[nodiscard]] double lat_deg(double row) const { return map.top - row * map.cell_height; }
  [[nodiscard]] double lon_deg(double column) const { return map.left + column * map.cell_width; }
  [[nodiscard]] double row_at(double at_deg) const { return (map.top - at_deg) / map.cell_height; }
  [[nodiscard]] double column_at(double at_deg) const {
    return (at_deg - map.left) / map.cell_width;
  }

  [[nodiscard]] geo::LatLon centre_of(std::int64_t row, std::int64_t column) const {
    return {lat_deg(static_cast<double>(row) + 0.5), lon_deg(static_cast<double>(column) + 0.5)};
  }
  [[nodiscard]] geo::Bounds bounds() const {
    return {lat_deg(static_cast<double>(map.rows)), map.top, map.left,
            lon_deg(static_cast<double>(map.columns))};
  }
  /// The same point, with its longitude in the grid's turn.
  [[nodiscard]] geo::LatLon unrolled(geo::LatLon point) const;

  results::MapGrid map;
};

}  // namespace guardband::studies::coordination
