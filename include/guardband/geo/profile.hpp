#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "guardband/geo/geodesy.hpp"

namespace guardband::geo {

/// The radio-climatic zones A1, A2 and B of Rec. ITU-R P.452, with the codes of the ITU's files.
enum class Zone : std::uint8_t { coastal = 1, inland = 2, sea = 3 };

/// The ground along a path.
struct Profile {
  std::vector<double> distance_km;  ///< Rising from 0.
  std::vector<double> height_m;     ///< Above sea level.
  std::vector<double> cover_m;      ///< Above the ground; empty for none.
  std::vector<Zone> zones;          ///< Empty for all inland.
  std::size_t void_count = 0;       ///< Samples whose heights rest on a filled void.
};

/// Equal steps along a geodesic. Both ends are samples.
struct Track {
  LatLon from;
  Course way;
  std::size_t step_count = 1;

  [[nodiscard]] LatLon at(double step) const {
    return destination(from,
                       {way.distance_km * step / static_cast<double>(step_count), way.azimuth_deg});
  }
};

/// The fewest equal steps of at most `step_m`, and three at least, as P.452 needs.
[[nodiscard]] std::size_t count_steps(double distance_km, double step_m);

}  // namespace guardband::geo
