#pragma once

#include <algorithm>
#include <limits>

#include "guardband/radio/propagation/p452/geometry.hpp"
#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::radio::p452 {

/// Lengths of land and sea along a growing path (§3.2.1). A zone changes halfway between samples.
class ZoneRuns {
 public:
  explicit ZoneRuns(Zone first) : zone_(first) {}

  void extend(double distance_km, Zone zone) {
    advance(0.5 * (end_km_ + distance_km));
    zone_ = zone;
    advance(distance_km);
  }

  void describe(const Link& link, Geometry<double>& path) const {
    path.sea_fraction = end_km_ > 0.0 ? sea_km_ / end_km_ : 0.0;
    path.land_run_km = longest_land_km_;
    path.inland_run_km = longest_inland_km_;
    path.tx_coast_km = link.tx.coast_km.value_or(std::min(first_sea_km_, end_km_));
    path.rx_coast_km = link.rx.coast_km.value_or(end_km_ - land_start_km_);
  }

 private:
  void advance(double to_km) {
    if (zone_ == Zone::sea) {
      first_sea_km_ = std::min(first_sea_km_, end_km_);
      sea_km_ += to_km - end_km_;
      land_start_km_ = to_km;
    }
    if (zone_ != Zone::inland) inland_start_km_ = to_km;
    longest_land_km_ = std::max(longest_land_km_, to_km - land_start_km_);
    longest_inland_km_ = std::max(longest_inland_km_, to_km - inland_start_km_);
    end_km_ = to_km;
  }

  Zone zone_;
  double end_km_ = 0.0;
  double sea_km_ = 0.0;
  double first_sea_km_ = std::numeric_limits<double>::infinity();
  double land_start_km_ = 0.0;
  double inland_start_km_ = 0.0;
  double longest_land_km_ = 0.0;
  double longest_inland_km_ = 0.0;
};

[[nodiscard]] inline Zone zone_at(const Profile& profile, std::size_t sample) {
  return profile.zones.empty() ? Zone::inland : profile.zones[sample];
}

}  // namespace guardband::radio::p452
