#pragma once

// Ground coordinates: x runs along the runway from its threshold, in the direction of landing, and
// y to the left. The aircraft comes from negative x.

#include <vector>

#include "guardband/core/random.hpp"
#include "guardband/core/units.hpp"
#include "guardband/job/section.hpp"

namespace guardband::studies::altimeter {

/// A rectangle around the runway.
struct Zone {
  double from_x_m;
  double to_x_m;
  double half_width_m;

  [[nodiscard]] bool holds(double x_m, double y_m) const {
    return x_m >= from_x_m && x_m <= to_x_m && abs(y_m) <= half_width_m;
  }
};

/// One sector of a base station.
struct Station {
  double x_m;
  double y_m;
  double height_m;
  double azimuth_deg;  ///< Anticlockwise from x.
};

/// The runway, and the stations around it: those listed, and a hexagonal grid.
class Layout {
 public:
  Layout(const job::Section& job, double glide_slope_deg, double top_altitude_m);
  [[nodiscard]] static job::Keys runway_keys();
  /// Its share of the keys of [network].
  [[nodiscard]] static job::Keys station_keys();

  [[nodiscard]] double aircraft_x_m(double altitude_m) const {
    return touchdown_m_ - altitude_m / slope_;
  }
  /// Where the airport rule holds.
  [[nodiscard]] const Zone& rule_zone() const { return rule_zone_; }

  /// The grid lies anywhere with equal chance.
  [[nodiscard]] std::vector<Station> draw_stations(core::RandomSequence& random) const;

 private:
  double touchdown_m_;
  double slope_;
  Zone rule_zone_;
  std::vector<Station> listed_;
  double height_m_;
  double intersite_m_ = 0.0;  // 0 without a grid
  Zone covered_{};
  Zone kept_clear_{};
};

}  // namespace guardband::studies::altimeter
