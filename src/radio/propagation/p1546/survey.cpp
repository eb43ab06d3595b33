// The heights and angles that P.1546-6 takes from a profile, as the ITU's validation cases do: the
// mean ground is by trapezoids between the samples within its range.

#include <algorithm>
#include <cmath>
#include <limits>

#include "guardband/core/units.hpp"
#include "guardband/radio/propagation/p1546.hpp"

namespace guardband::radio::p1546 {
namespace {

/// A sample on the edge of a range is within it, however its distance has been rounded.
constexpr double edge_km = 1e-9;
constexpr double no_slope = -std::numeric_limits<double>::infinity();

/// Where the ground is averaged, as distances from the first sample.
job::Range averaged_km(double length_km, bool is_base_first) {
  const double to_km = min(length_km, base_reach_km);
  const double from_km = 0.2 * to_km;
  if (is_base_first) return {from_km - edge_km, to_km + edge_km};
  return {length_km - to_km - edge_km, length_km - from_km + edge_km};
}

double step_km(const geo::Profile& profile, std::size_t to) {
  return profile.distance_km[to] - profile.distance_km[to - 1];
}

double step_area_m_km(const geo::Profile& profile, std::size_t to) {
  return step_km(profile, to) * (profile.height_m[to - 1] + profile.height_m[to]) / 2.0;
}

/// Each sample stands for half of the step on either side.
double step_land_km(const geo::Profile& profile, std::size_t to) {
  const auto share = [&](std::size_t sample) {
    return profile.zones.empty() || profile.zones[sample] == geo::Zone::inland ? 0.5 : 0.0;
  };
  return step_km(profile, to) * (share(to - 1) + share(to));
}

/// What is known of one end. A slope is in metres for each km.
struct EndSurvey {
  double antenna_amsl_m;
  double reach_km;
  double steepest = no_slope;

  void look_at(double ground_m, double distance_km) {
    if (distance_km > 0.0 && distance_km <= reach_km + edge_km)
      steepest = max(steepest, (ground_m - antenna_amsl_m) / distance_km);
  }
  /// With no sample in reach, the ITU's program takes the ground as level with the antenna.
  [[nodiscard]] double clearance_deg() const {
    return steepest == no_slope ? 0.0 : core::to_degrees(atan(steepest / 1000.0));
  }
};

EndSurvey end_on(double ground_m, const Ends& ends, bool is_first) {
  if (is_first == ends.is_base_first) return {ground_m + ends.base_m, base_reach_km};
  return {ground_m + ends.mobile_m, mobile_reach_km};
}

struct Findings {
  EndSurvey first;
  EndSurvey last;
  double mean_ground_m = 0.0;
  double land_km = 0.0;
};

GroundTerms terms_of(const geo::Profile& profile, std::size_t last, const Ends& ends,
                     const Findings& found) {
  const EndSurvey& base = ends.is_base_first ? found.first : found.last;
  const EndSurvey& mobile = ends.is_base_first ? found.last : found.first;
  const double rise_m = profile.height_m[last] - profile.height_m[0];
  const double sea_km = profile.distance_km[last] - found.land_km;
  return {base.antenna_amsl_m - found.mean_ground_m, base.clearance_deg(), mobile.clearance_deg(),
          ends.is_base_first ? rise_m : -rise_m, sea_km > edge_km ? sea_km : 0.0};
}

/// The steepest ground behind each sample in turn. It passes over each block of samples that could
/// not be steeper than what it has, even if all were as high as their highest.
class LookBack {
 public:
  explicit LookBack(const geo::Profile& profile)
      : profile_(profile), tops_m_(profile.height_m.size() / block_size + 1, no_slope) {
    for (std::size_t i = 0; i < profile.height_m.size(); ++i)
      tops_m_[i / block_size] = max(tops_m_[i / block_size], profile.height_m[i]);
  }

  /// The samples must come in order.
  void look_from(std::size_t sample, EndSurvey& end) {
    const auto behind_km = [&](std::size_t i) {
      return profile_.distance_km[sample] - profile_.distance_km[i];
    };
    const auto look_at = [&](std::size_t i) {
      const double rise_m = profile_.height_m[i] - end.antenna_amsl_m;
      if (!(rise_m > end.steepest * behind_km(i))) return;
      end.steepest = rise_m / behind_km(i);
      steepest_at_ = i;
    };
    while (behind_km(farthest_) > end.reach_km + edge_km) ++farthest_;
    if (farthest_ == sample) return;
    look_at(std::max(steepest_at_, farthest_));

    for (std::size_t from = farthest_; from < sample;) {
      const std::size_t to = std::min((from / block_size + 1) * block_size, sample);
      const double most_rise_m = tops_m_[from / block_size] - end.antenna_amsl_m;
      if (most_rise_m > end.steepest * behind_km(most_rise_m > 0.0 ? to - 1 : from)) {
        for (std::size_t i = from; i < to; ++i) look_at(i);
      }
      from = to;
    }
  }

 private:
  static constexpr std::size_t block_size = 16;

  const geo::Profile& profile_;
  std::vector<double> tops_m_;
  std::size_t farthest_ = 0;
  std::size_t steepest_at_ = 0;
};

/// The samples at the ends of a range. If it holds none, they are those on either side of it.
struct SampleRange {
  std::size_t from = 0;
  std::size_t to = 0;

  /// It can only move on.
  void move_to(const std::vector<double>& distance_km, std::size_t last, job::Range range_km) {
    while (distance_km[from] < range_km.min) ++from;
    while (to < last && distance_km[to + 1] <= range_km.max) ++to;
  }
};

}  // namespace

GroundTerms survey(const geo::Profile& profile, std::size_t last, const Ends& ends) {
  const std::vector<double>& distance_km = profile.distance_km;
  const std::vector<double>& height_m = profile.height_m;
  Findings found{end_on(height_m[0], ends, true), end_on(height_m[last], ends, false)};
  for (std::size_t i = 1; i <= last; ++i) {
    found.first.look_at(height_m[i], distance_km[i]);
    found.last.look_at(height_m[i - 1], distance_km[last] - distance_km[i - 1]);
    found.land_km += step_land_km(profile, i);
  }

  SampleRange range;
  range.move_to(distance_km, last, averaged_km(distance_km[last], ends.is_base_first));
  const auto [from, to] = std::minmax(range.from, range.to);
  double area_m_km = 0.0;
  for (std::size_t i = from + 1; i <= to; ++i) area_m_km += step_area_m_km(profile, i);
  const double width_km = distance_km[to] - distance_km[from];
  found.mean_ground_m = width_km > 0.0 ? area_m_km / width_km : height_m[from];
  return terms_of(profile, last, ends, found);
}

void survey_along(const geo::Profile& profile, const Ends& ends, std::vector<GroundTerms>& terms) {
  const std::vector<double>& distance_km = profile.distance_km;
  const std::vector<double>& height_m = profile.height_m;
  terms.resize(distance_km.size());
  std::vector<double> area_m_km(distance_km.size());
  Findings found{end_on(height_m[0], ends, true), {}};
  LookBack look_back(profile);
  SampleRange range;
  for (std::size_t last = 1; last < distance_km.size(); ++last) {
    found.first.look_at(height_m[last], distance_km[last]);
    found.last = end_on(height_m[last], ends, false);
    look_back.look_from(last, found.last);
    found.land_km += step_land_km(profile, last);

    area_m_km[last] = area_m_km[last - 1] + step_area_m_km(profile, last);
    range.move_to(distance_km, last, averaged_km(distance_km[last], ends.is_base_first));
    found.mean_ground_m = range.from == range.to
                              ? height_m[range.from]
                              : (area_m_km[range.to] - area_m_km[range.from]) /
                                    (distance_km[range.to] - distance_km[range.from]);
    terms[last] = terms_of(profile, last, ends, found);
  }
}

GroundTerms survey_level(double length_km, const Ends& ends, bool is_sea) {
  const auto clearance_deg = [&](EndSurvey end) {
    end.look_at(0.0, min(length_km, end.reach_km));
    return end.clearance_deg();
  };
  return {ends.base_m, clearance_deg({ends.base_m, base_reach_km}),
          clearance_deg({ends.mobile_m, mobile_reach_km}), 0.0, is_sea ? length_km : 0.0};
}

double height_without_terrain_m(double length_km, double base_m, double effective_m) {
  constexpr double from_km = 0.2 * base_reach_km;
  return std::lerp(base_m, effective_m,
                   clamp_to((length_km - from_km) / (base_reach_km - from_km), 0.0, 1.0));
}

}  // namespace guardband::radio::p1546
