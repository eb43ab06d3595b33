#pragma once

#include "guardband/engine/partial.hpp"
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

/// Reads one tile at a time.
[[nodiscard]] CoordinationArea measure_area(const Scenario& scenario,
                                            const engine::Partial& partial, std::size_t criterion);

/// The cells whose centres are in the study region, on the map or off it.
[[nodiscard]] CoveredArea measure_region(const Scenario& scenario);

}  // namespace guardband::studies::coordination
