#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "geo/mosaic.hpp"

namespace guardband::geo {

/// What a raster has and lacks within some distance of some centres.
struct Coverage {
  /// Each file that is reached, with those of its parts that are.
  std::map<int, std::set<std::size_t>> files;
  std::vector<LatLon> gaps;  ///< A point without data in each square degree that has one.
};

[[nodiscard]] Coverage find_coverage(const Mosaic& mosaic, std::span<const LatLon> centres,
                                     double radius_km);
/// The files alone, at the samples of a track.
[[nodiscard]] Coverage find_coverage(const Mosaic& mosaic, const Track& track);

/// Of a place that lacks data.
[[nodiscard]] std::string gap_name(const Mosaic& mosaic, LatLon point);
/// `origin` is where the path or the study starts.
[[noreturn]] void refuse_gaps(const Mosaic& mosaic, std::string_view gaps, LatLon origin);

}  // namespace guardband::geo
