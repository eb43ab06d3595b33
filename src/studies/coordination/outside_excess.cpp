#include "studies/coordination/outside_excess.hpp"

namespace guardband::studies::coordination {

namespace {

/// A receiver just at a fixed distance is within it (eq. 14), whatever the rounding.
constexpr double tie_km = 1e-4;

}  // namespace

OutsideExcess::OutsideExcess(const Scenario& scenario, geo::LatLon station)
    : scenario_(scenario),
      station_gap_km_(scenario.to_service_area.distance_km(station) - tie_km),
      worst_db_(scenario.power_limit_count(), -HUGE_VAL) {}

bool OutsideExcess::is_new_worst(const RadialInterference& radial, std::size_t sample,
                                 std::size_t distance) const {
  const std::size_t distance_count = scenario_.fixed.distances_km.size();
  for (std::size_t criterion = 0; criterion < scenario_.criteria.size(); ++criterion) {
    if (radial.excess_db(criterion)[sample] > worst_db_[criterion * distance_count + distance]) {
      return true;
    }
  }
  return false;
}

// A receiver's gap to the service area differs from the last one measured by no more than the way
// between them. So it is measured only when that leaves in doubt a distance whose worst it would
// be.
void OutsideExcess::add(const RadialInterference& radial) {
  const std::vector<double>& distances_km = scenario_.fixed.distances_km;
  const double step_km = scenario_.radials.distance_km(1);
  double gap_km = station_gap_km_;
  double doubt_km = 0.0;
  std::size_t outside_count = 0;  // At most.
  for (std::size_t sample = 1; sample <= scenario_.radials.step_count; ++sample) {
    doubt_km += step_km;
    while (outside_count < distances_km.size() && gap_km + doubt_km > distances_km[outside_count]) {
      ++outside_count;
    }
    if (outside_count == 0 || !is_new_worst(radial, sample, outside_count - 1)) continue;
    if (gap_km - doubt_km <= distances_km[outside_count - 1]) {
      gap_km =
          scenario_.to_service_area.distance_km(radial.track().at(static_cast<double>(sample))) -
          tie_km;
      doubt_km = 0.0;
      outside_count = count_below(scenario_.fixed.distances_km, gap_km);
    }
    for (std::size_t criterion = 0; criterion < scenario_.criteria.size(); ++criterion) {
      const double excess_db = radial.excess_db(criterion)[sample];
      const std::size_t first = criterion * distances_km.size();
      for (std::size_t pair = first; pair < first + outside_count; ++pair) {
        if (excess_db <= worst_db_[pair]) continue;
        worst_db_[pair] = excess_db;
        distances_km_[pair] = scenario_.radials.distance_km(sample);
      }
    }
  }
}

}  // namespace guardband::studies::coordination
