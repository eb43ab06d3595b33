#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "geo/mosaic.hpp"

namespace guardband::geo {

/// What a raster has and lacks within some distance of some centres.
struct Coverage {
  std::set<int> files;
  std::vector<LatLon> gaps;  ///< A point without data in each square degree that has one.
};

[[nodiscard]] Coverage find_coverage(const Mosaic& mosaic, std::span<const LatLon> centres,
                                     double radius_km);

}  // namespace guardband::geo
