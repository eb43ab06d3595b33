#pragma once

#include <vector>

#include "guardband/core/maths.hpp"
#include "guardband/geo/geodesy.hpp"
#include "studies/coordination/interference.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// What the maps need of one radial. A map is left alone if its member is empty.
struct Spoke {
  double azimuth_deg;
  std::vector<double> reach_km{};  ///< How far out each criterion is exceeded.
  /// For each half cell of distance, the worst excess over any criterion within half a cell of it.
  std::vector<float> excess_db{};
  SinCos<double> heading = sin_cos_turns(azimuth_deg / 360.0);
};

[[nodiscard]] std::vector<double> reaches_km(const Scenario& scenario,
                                             const RadialInterference& radial);
[[nodiscard]] std::vector<float> excesses_db(const Scenario& scenario,
                                             const RadialInterference& radial);

/// Neighbouring radials about one place, by rising azimuth. It spans 180 degrees at most.
struct RadialFan {
  geo::LatLon station;  ///< Its longitude is unrolled to match the map's.
  std::vector<Spoke> spokes{};
};

}  // namespace guardband::studies::coordination
