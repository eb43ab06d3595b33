#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <map>

namespace guardband::radio {

/// Decibels at some angles in degrees, joined by straight lines. It has one point at least.
using Cut = std::map<double, double>;

inline constexpr std::size_t max_cut_points = 100'000;

/// Beyond its ends, they hold.
template <class Values, class Read>
[[nodiscard]] double between_angles(const Values& values, double angle_deg, const Read& read) {
  const auto above = values.upper_bound(angle_deg);
  if (above == values.begin()) return read(above->second);
  const auto below = std::prev(above);
  if (above == values.end()) return read(below->second);
  return std::lerp(read(below->second), read(above->second),
                   (angle_deg - below->first) / (above->first - below->first));
}

[[nodiscard]] inline double level_db(const Cut& cut, double angle_deg) {
  return between_angles(cut, angle_deg, std::identity());
}

[[nodiscard]] inline double highest_db(const Cut& cut) {
  double top_db = -HUGE_VAL;
  for (const auto& point : cut) top_db = std::max(top_db, point.second);
  return top_db;
}

[[nodiscard]] inline double lowest_db(const Cut& cut) {
  double bottom_db = HUGE_VAL;
  for (const auto& point : cut) bottom_db = std::min(bottom_db, point.second);
  return bottom_db;
}

[[nodiscard]] inline double peak_deg(const Cut& cut) {
  return std::ranges::max_element(cut, {}, &Cut::value_type::second)->first;
}

/// The first minimum that is 3 dB or more below the boresight.
[[nodiscard]] inline double first_null_deg(const Cut& cut) {
  const double shoulder_db = level_db(cut, 0.0) - 3.0;
  const auto rise =
      std::adjacent_find(cut.lower_bound(0.0), cut.end(), [&](const auto& a, const auto& b) {
        return a.second <= shoulder_db && b.second >= a.second;
      });
  return rise == cut.end() ? cut.rbegin()->first : rise->first;
}

/// Joins the ends of a cut whose angles lie within one turn.
inline void close_circle(Cut& cut) {
  const auto [first_deg, first_db] = *cut.begin();
  const auto [last_deg, last_db] = *cut.rbegin();
  cut.emplace(first_deg + 360.0, first_db);
  cut.emplace(last_deg - 360.0, last_db);
}

}  // namespace guardband::radio
