#pragma once

#include "guardband/engine/partial.hpp"
#include "studies/coordination/interference.hpp"

namespace guardband::studies::coordination {

/// Neighbouring radials about one position, drawn onto the maps. It spans 180 degrees at most.
///
/// A cell is in a criterion's area if its centre is within the polygon through the ends of the
/// radials. Its excess is the worst on the nearest radial within half a cell of its distance.
class Sector {
 public:
  Sector(const Scenario& scenario, geo::LatLon station);

  /// In order of azimuth, from 0 up to 360 degrees.
  void add(double azimuth_deg, const RadialInterference& radial);

  void draw(engine::Partial& partial) const;

 private:
  struct Spoke {
    double azimuth_deg;
    SinCos<double> heading;
    std::vector<double> reach_km;  ///< For each criterion.
    std::vector<float> excess_db;  ///< For each half cell of distance.

    /// How far a point lies to the right of it.
    [[nodiscard]] double offset_km(double east_km, double north_km) const {
      return east_km * heading.cos - north_km * heading.sin;
    }
  };
  struct Rows;
  class TilePainter;

  /// For each row, columns that hold all of the sector.
  [[nodiscard]] Rows outline() const;

  const Scenario& scenario_;
  geo::LatLon station_;
  std::vector<Spoke> spokes_;
};

}  // namespace guardband::studies::coordination
