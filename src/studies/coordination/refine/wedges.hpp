#pragma once

#include <cmath>
#include <iterator>

#include "guardband/core/units.hpp"
#include "scene/study_area.hpp"
#include "studies/coordination/refine/places.hpp"

namespace guardband::studies::coordination {

[[nodiscard]] inline double opening_rad(const Places& places, Bearing first, Bearing last) {
  return core::to_radians(places.azimuth_deg(last) - places.azimuth_deg(first));
}

/// Two radials of a place, with none between them.
struct Wedge {
  Bearing first;
  Bearing last;  ///< Past a full turn for the wedge that holds north.
  const SweptRadial& before;
  const SweptRadial& after;

  /// Nothing is known of the ground between radials that are more than the job's step apart.
  [[nodiscard]] bool is_closed() const { return last - first <= bearings_per_step; }
};

template <class Visit>
void for_each_wedge(const Places& places, const Place& place, const Visit& visit) {
  for (auto radial = place.radials.begin(); radial != place.radials.end(); ++radial) {
    const bool is_last = std::next(radial) == place.radials.end();
    const auto next = is_last ? place.radials.begin() : std::next(radial);
    visit(Wedge{radial->first, next->first + (is_last ? places.full_turn() : 0), radial->second,
                next->second});
  }
}

/// A radial on the plane, where it is near enough to straight to choose the next ones by.
class PlaneRay {
 public:
  PlaneRay(const Place& place, double azimuth_deg)
      : start_(place.on_plane),
        heading_(sin_cos_turns((azimuth_deg + place.on_plane.north_deg) / 360.0)) {}

  [[nodiscard]] scene::Point at(double distance_km) const {
    return {start_.x_m + 1000.0 * distance_km * heading_.sin,
            start_.y_m + 1000.0 * distance_km * heading_.cos};
  }

 private:
  geo::PlanePoint start_;
  SinCos<double> heading_;
};

[[nodiscard]] inline geo::Course course_on_plane(const Place& from, const scene::Point& to) {
  const double east_m = to[0] - from.on_plane.x_m;
  const double north_m = to[1] - from.on_plane.y_m;
  return {std::sqrt(square(east_m) + square(north_m)) / 1000.0,
          core::to_degrees(std::atan2(east_m, north_m)) - from.on_plane.north_deg};
}

}  // namespace guardband::studies::coordination
