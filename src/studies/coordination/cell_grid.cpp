#include "studies/coordination/cell_grid.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace guardband::studies::coordination {
namespace {

/// The longitude just east of the widest gap between the points.
double westernmost_deg(std::span<const geo::LatLon> points) {
  std::vector<double> lons_deg;
  lons_deg.reserve(points.size());
  for (const geo::LatLon point : points) lons_deg.push_back(point.lon_deg);
  std::ranges::sort(lons_deg);
  double west_deg = lons_deg.front();
  double widest_deg = lons_deg.front() + 360.0 - lons_deg.back();
  for (std::size_t i = 1; i < lons_deg.size(); ++i) {
    if (lons_deg[i] - lons_deg[i - 1] <= widest_deg) continue;
    widest_deg = lons_deg[i] - lons_deg[i - 1];
    west_deg = lons_deg[i];
  }
  return west_deg;
}

}  // namespace

CellGrid CellGrid::around(std::span<const geo::LatLon> points, double reach_km, double cell_km) {
  const double west_deg = westernmost_deg(points);
  geo::Bounds all{HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL};
  for (geo::LatLon point : points) {
    if (point.lon_deg < west_deg) point.lon_deg += 360.0;
    const geo::Bounds one = geo::bounds_within(point, reach_km + cell_km);
    all = {std::min(all.south_deg, one.south_deg), std::max(all.north_deg, one.north_deg),
           std::min(all.west_deg, one.west_deg), std::max(all.east_deg, one.east_deg)};
  }
  const geo::DegreeLengths degree = geo::degree_lengths(0.5 * (all.south_deg + all.north_deg));
  const double height_deg = cell_km / degree.lat_km;
  const double width_deg = cell_km / degree.lon_km;
  return {
      {.crs = "EPSG:4326",
       .left = std::remainder(all.west_deg, 360.0),
       .top = all.north_deg,
       .cell_width = width_deg,
       .cell_height = height_deg,
       .rows = static_cast<std::int64_t>(std::ceil((all.north_deg - all.south_deg) / height_deg)),
       .columns = static_cast<std::int64_t>(std::ceil((all.east_deg - all.west_deg) / width_deg))}};
}

CellGrid CellGrid::coarsened(std::int64_t factor) const {
  CellGrid coarse = *this;
  coarse.map.cell_width *= static_cast<double>(factor);
  coarse.map.cell_height *= static_cast<double>(factor);
  coarse.map.rows = (map.rows + factor - 1) / factor;
  coarse.map.columns = (map.columns + factor - 1) / factor;
  return coarse;
}

geo::LatLon CellGrid::unrolled(geo::LatLon point) const {
  return {point.lat_deg, point.lon_deg - 360.0 * std::floor((point.lon_deg - map.left) / 360.0)};
}

}  // namespace guardband::studies::coordination
