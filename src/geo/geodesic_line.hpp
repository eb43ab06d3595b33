#pragma once

#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/GeodesicLine.hpp>

#include "guardband/geo/geodesy.hpp"

namespace guardband::geo {

/// A geodesic, on which each further point costs a third of the first.
class GeodesicLine {
 public:
  GeodesicLine(LatLon from, double azimuth_deg)
      : line_(Geodesic::WGS84(), from.lat_deg, from.lon_deg, azimuth_deg,
              outputs | Geodesic::DISTANCE_IN) {}

  [[nodiscard]] LatLon at(double distance_km) const {
    LatLon end;
    double unused = 0.0;
    line_.GenPosition(false, distance_km * 1000.0, outputs, end.lat_deg, end.lon_deg, unused,
                      unused, unused, unused, unused, unused);
    return end;
  }

 private:
  using Geodesic = GeographicLib::Geodesic;
  static constexpr unsigned outputs =
      Geodesic::LATITUDE | Geodesic::LONGITUDE | Geodesic::LONG_UNROLL;

  GeographicLib::GeodesicLine line_;
};

}  // namespace guardband::geo
