#pragma once

#include <span>
#include <string>
#include <vector>

#include "guardband/geo/outline.hpp"
#include "studies/coordination/area_cells.hpp"
#include "studies/coordination/rings.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// An area on the ellipsoid, and how much of it each fixed-distance area covers.
struct CoveredArea {
  double total_km2 = 0.0;
  std::vector<double> within_km2;
};

struct CoordinationArea {
  CoveredArea whole;
  CoveredArea in_region;
  /// What half the positions and radials would miss of it. NaN if some of the work is of
  /// revision 1.
  double error_km2 = 0.0;
  std::size_t cell_count = 0;
  std::string outline_wkt;
};

/// Adds up one criterion's area, tile by tile.
class AreaCensus {
 public:
  explicit AreaCensus(const Scenario& scenario);

  /// What a tile adds, as numbers that can go to another rank.
  [[nodiscard]] static std::vector<double> count_tile(const Scenario& scenario,
                                                      results::TileIndex tile,
                                                      std::span<const Found> cells);
  void add(std::span<const double> counted);

  [[nodiscard]] CoordinationArea area() const;

 private:
  const Scenario& scenario_;
  std::vector<double> sums_;
  geo::CellOutline outline_;
};

/// Adds up the cells whose centres are in the study region, on the map or off it.
class RegionCensus {
 public:
  explicit RegionCensus(const Scenario& scenario);

  [[nodiscard]] static std::vector<double> count_tile(const Scenario& scenario,
                                                      results::TileIndex tile);
  /// The tiles must come in order.
  void add(results::TileIndex tile, std::span<const double> counted);

  /// It counts all that lies outside those tiles by itself.
  [[nodiscard]] CoveredArea area() const;

 private:
  const Scenario& scenario_;
  std::vector<double> rings_km2_;
  std::vector<CellBox> counted_;
};

}  // namespace guardband::studies::coordination
