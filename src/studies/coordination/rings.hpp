#pragma once

// The cells of the map by their distance from the service area.

#include <algorithm>
#include <numeric>
#include <span>

#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// Up to, but without, the ends.
struct CellBox {
  std::int64_t row;
  std::int64_t end_row;
  std::int64_t column;
  std::int64_t end_column;
};

/// Halves a box until all cells of each part lie outside the same number of these rising distances,
/// and calls visit(part, that number). So its cost goes with the length of the areas' rims. Parts
/// for which wanted(part) is false are left out.
template <class Wanted, class Visit>
void for_each_ring_part(const Scenario& scenario, std::span<const double> distances_km,
                        const CellBox& box, const Wanted& wanted, const Visit& visit) {
  if (box.row >= box.end_row || box.column >= box.end_column || !wanted(box)) return;
  const geo::LatLon first = scenario.grid.centre_of(box.row, box.column);
  const geo::LatLon last = scenario.grid.centre_of(box.end_row - 1, box.end_column - 1);
  constexpr double longest_degree_km = 111.7;
  const double widest_lat_deg = std::clamp(0.0, last.lat_deg, first.lat_deg);
  const double height_km = (first.lat_deg - last.lat_deg) * longest_degree_km;
  const double width_km =
      (last.lon_deg - first.lon_deg) * longest_degree_km * cos(core::to_radians(widest_lat_deg));
  const double radius_km = 0.5 * std::hypot(height_km, width_km);
  const double gap_km = scenario.to_service_area.distance_km(
      {0.5 * (first.lat_deg + last.lat_deg), 0.5 * (first.lon_deg + last.lon_deg)});
  const std::size_t ring = count_below(distances_km, gap_km - radius_km);
  if (ring == count_below(distances_km, gap_km + radius_km)) return visit(box, ring);

  CellBox one = box;
  CellBox other = box;
  if (height_km > width_km) {
    one.end_row = other.row = std::midpoint(box.row, box.end_row);
  } else {
    one.end_column = other.column = std::midpoint(box.column, box.end_column);
  }
  for_each_ring_part(scenario, distances_km, one, wanted, visit);
  for_each_ring_part(scenario, distances_km, other, wanted, visit);
}

}  // namespace guardband::studies::coordination
