#pragma once

#include <vector>

#include "studies/coordination/interference.hpp"

namespace guardband::studies::coordination {

/// What the maps need of one radial.
struct Spoke {
  double azimuth_deg;
  SinCos<double> heading;
  std::vector<double> reach_km;  ///< How far out each criterion is exceeded.
  /// For each half cell of distance, the worst excess over any criterion within half a cell of it.
  std::vector<float> excess_db;
};

/// Neighbouring radials about one position of the station. It spans 180 degrees at most.
class RadialFan {
 public:
  RadialFan(const Scenario& scenario, geo::LatLon station);

  /// Radials must come in order of azimuth, from 0 up to 360 degrees.
  void add(double azimuth_deg, const RadialInterference& radial);

  /// Its longitude is unrolled to match the map's.
  [[nodiscard]] geo::LatLon station() const { return station_; }
  [[nodiscard]] const std::vector<Spoke>& spokes() const { return spokes_; }

 private:
  const Scenario& scenario_;
  geo::LatLon station_;
  std::vector<Spoke> spokes_;
};

}  // namespace guardband::studies::coordination
