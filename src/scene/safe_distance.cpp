#include "scene/safe_distance.hpp"

#include <cmath>

namespace guardband::scene {

DistanceSearch level_search(const InterferencePath& path, bool gains_vary) {
  const bool is_plain = !path.has_profiles() && !path.knows_horizon();
  const PathTraits& traits = path.model().traits();
  const bool only_rises = is_plain && !traits.may_fall_with_distance;
  const auto next_km = [gains_vary, only_rises](double distance_km) {
    if (distance_km > 1e6 || distance_km < 1e-3) return distance_km / 100.0;
    // Near by, a small step can carry the other end through a narrow beam.
    return distance_km / (gains_vary && distance_km < 100.0 ? 1.01 : only_rises ? 2.0 : 1.1);
  };
  if (is_plain) return {1e30, 1e-12, next_km};
  return {traits.max_distance_m / 1000.0, 1e-3, next_km};
}

double safe_distance_km(const DistanceSearch& search,
                        const std::function<double(double)>& excess_db) {
  double far_km = search.farthest_km;
  if (!(excess_db(far_km) <= 0.0)) return std::nan("");
  double near_km = search.next_km(far_km);
  while (excess_db(near_km) <= 0.0) {
    if (near_km < search.nearest_km) return 0.0;
    far_km = near_km;
    near_km = search.next_km(far_km);
  }
  while (far_km > near_km * (1.0 + 1e-13)) {
    const double middle_km = std::sqrt(near_km * far_km);
    (excess_db(middle_km) <= 0.0 ? far_km : near_km) = middle_km;
  }
  return far_km;
}

}  // namespace guardband::scene
