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

  /// For a path that goes on in its last zone.
  template <class Real>
  GUARDBAND_INLINE void describe_at(Real length_km, const Link& link, Geometry<Real>& path) const {
    const bool is_sea = zone_ == Zone::sea;
    const Real sea_km = is_sea ? sea_km_ + (length_km - end_km_) : Real(sea_km_);
    const Real land_km = is_sea ? Real(0.0) : length_km - land_start_km_;
    const Real inland_km = zone_ == Zone::inland ? length_km - inland_start_km_ : Real(0.0);
    path.sea_fraction = select(length_km > 0.0, sea_km / length_km, Real(0.0));
    path.land_run_km = max(land_km, longest_land_km_);
    path.inland_run_km = max(inland_km, longest_inland_km_);
    const double first_sea_km = is_sea ? min(first_sea_km_, end_km_) : first_sea_km_;
    path.tx_coast_km = link.tx.coast_km ? Real(*link.tx.coast_km) : min(length_km, first_sea_km);
    path.rx_coast_km = link.rx.coast_km ? Real(*link.rx.coast_km) : land_km;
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
