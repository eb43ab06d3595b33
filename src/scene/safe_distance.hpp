#pragma once

#include <functional>

#include "scene/link.hpp"

namespace guardband::scene {

/// Where to look for the distance beyond which a limit is met.
struct DistanceSearch {
  double farthest_km = 0.0;
  double nearest_km = 0.0;
  /// The next distance to try, inwards from one where the limit is met.
  std::function<double(double distance_km)> next_km;
};

/// For a link over level ground. `gains_vary` says whether its antennas' gains change with
/// distance.
[[nodiscard]] DistanceSearch level_search(const InterferencePath& path, bool gains_vary);

/// The least distance beyond which `excess_db` is never above zero. Neither a loss nor a gain need
/// change steadily with distance, so the search walks inwards. NaN if the farthest is not enough.
[[nodiscard]] double safe_distance_km(const DistanceSearch& search,
                                      const std::function<double(double distance_km)>& excess_db);

}  // namespace guardband::scene
