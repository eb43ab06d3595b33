#include "studies/coordination/refine/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>
#include <utility>

#include "guardband/core/units.hpp"
#include "studies/coordination/refine/wedges.hpp"

namespace guardband::studies::coordination {
namespace {

// These figures are rough, from trials over real terrain. They only choose the radials: each level
// is still computed in full.

/// The chance that a radial finds ground exceeded where its neighbour came within each depth.
constexpr std::array<double, reach_depths_db.size()> chances_by_depth{0.5, 0.2, 0.04};
/// The chance that it finds a notch where both its neighbours reach.
constexpr double notch_chance = 0.1;
/// Places this far apart have half of their view in common.
constexpr double alike_within_km = 0.3;

/// The share of an area that a radial through a wedge of one radian may change. The wedge itself
/// has so far reached `sure_km` on both sides.
class AreaAtStake {
 public:
  explicit AreaAtStake(const AreaSketch& sketch)
      : sketch_(sketch), whole_km2_(std::max(sketch.area_km2(), 1e-6)) {}

  [[nodiscard]] double share(const PlaneRay& ray, std::size_t place, const Reaches& reaches_km,
                             double sure_km) const {
    constexpr int steps_per_stretch = 8;
    double sum_km2 = 0.0;
    double from_km = 0.0;
    const auto add_stretch = [&](double to_km, double chance) {
      const double step_km = (to_km - from_km) / steps_per_stretch;
      for (int step = 0; step < steps_per_stretch && step_km > 0.0; ++step) {
        const double distance_km = from_km + (step + 0.5) * step_km;
        if (!sketch_.is_covered_by_another(ray.at(distance_km), place))
          sum_km2 += chance * distance_km * step_km;
      }
      from_km = std::max(from_km, to_km);
    };
    add_stretch(sure_km, notch_chance);
    for (std::size_t depth = 0; depth < reaches_km.size(); ++depth)
      add_stretch(reaches_km[depth], chances_by_depth[depth]);
    return sum_km2 / whole_km2_;
  }

 private:
  const AreaSketch& sketch_;
  double whole_km2_;
};

Reaches farther_of(const Reaches& one, const Reaches& other) {
  Reaches farther{};
  std::ranges::transform(one, other, farther.begin(),
                         [](float a, float b) { return std::max(a, b); });
  return farther;
}

/// Gathers the candidates of one criterion's area.
class AreaCandidates {
 public:
  AreaCandidates(Places& places, std::size_t criterion, const AreaSketch& sketch, double finest_km)
      : places_(places), criterion_(criterion), at_stake_(sketch), finest_km_(finest_km) {}

  void add_from(std::size_t index, const Places::Ways& ways) {
    const Place& place = places_[index];
    for_each_wedge(places_, place, [&](const Wedge& wedge) {
      const Reaches& before_km = wedge.before.reaches_km[criterion_];
      const Reaches& after_km = wedge.after.reaches_km[criterion_];
      if (wedge.is_closed()) {
        add_halving(index, wedge, before_km, after_km);
      } else {
        expect(index, wedge.first, before_km);
        expect(index, wedge.last - 1, after_km);
      }
      for (const std::vector<std::size_t>& way : ways) pass_on(place, wedge.first, before_km, way);
    });
  }

  void finish(std::map<std::pair<RadialAt, bool>, double>& worths) const {
    for (const auto& [radial, worth] : halvings_) worths[{radial, false}] += worth;
    for (const auto& [radial, reaches_km] : expected_) {
      const Place& place = places_[radial.place];
      const Bearing last = radial.bearing + bearings_per_step;
      const PlaneRay ray(place, places_.azimuth_deg(std::midpoint(radial.bearing, last)));
      const double novelty = place.gap_km / (place.gap_km + alike_within_km);
      worths[{radial, true}] += novelty * opening_rad(places_, radial.bearing, last) *
                                at_stake_.share(ray, radial.place, reaches_km, 0.0);
    }
  }

 private:
  void add_halving(std::size_t index, const Wedge& wedge, const Reaches& before_km,
                   const Reaches& after_km) {
    const Reaches reaches_km = farther_of(before_km, after_km);
    const double angle_rad = opening_rad(places_, wedge.first, wedge.last);
    if (wedge.last - wedge.first < 2 || angle_rad * reaches_km.back() < finest_km_) return;
    const Bearing middle = std::midpoint(wedge.first, wedge.last);
    halvings_.emplace_back(
        RadialAt{index, places_.wrapped(middle)},
        angle_rad * at_stake_.share(PlaneRay(places_[index], places_.azimuth_deg(middle)), index,
                                    reaches_km, std::min(before_km.front(), after_km.front())));
  }

  /// Notes what the job's step about this bearing may reach. False if that step is swept already.
  bool expect(std::size_t index, Bearing bearing, const Reaches& reaches_km) {
    const Bearing first = places_.wrapped(bearing) / bearings_per_step * bearings_per_step;
    const std::map<Bearing, SweptRadial>& radials = places_[index].radials;
    if (radials.contains(first) && radials.contains(places_.wrapped(first + bearings_per_step)))
      return false;
    Reaches& known_km = expected_[{index, first}];
    known_km = farther_of(known_km, reaches_km);
    return true;
  }

  /// The ground that one place reaches, the first place along this way that has not yet looked at
  /// it may reach too.
  void pass_on(const Place& place, Bearing bearing, const Reaches& reaches_km,
               const std::vector<std::size_t>& way) {
    const PlaneRay ray(place, places_.azimuth_deg(bearing));
    for (std::size_t depth = 0; depth < 2; ++depth) {
      if (reaches_km[depth] == (depth == 0 ? 0.0F : reaches_km[depth - 1])) continue;
      for (const std::size_t other : way) {
        const geo::Course course = course_on_plane(places_[other], ray.at(reaches_km[depth]));
        Reaches seen_km{};
        std::fill(seen_km.begin() + static_cast<std::ptrdiff_t>(depth), seen_km.end(),
                  static_cast<float>(course.distance_km));
        if (expect(other, places_.bearing_of(course.azimuth_deg), seen_km)) break;
      }
    }
  }

  Places& places_;
  std::size_t criterion_;
  AreaAtStake at_stake_;
  double finest_km_;
  std::vector<std::pair<RadialAt, double>> halvings_;
  std::map<RadialAt, Reaches> expected_;
};

}  // namespace

std::vector<Candidate> candidates_for_areas(Places& places,
                                            std::span<const AreaSketch* const> sketches,
                                            double finest_km) {
  std::vector<AreaCandidates> by_criterion;
  for (std::size_t criterion = 0; criterion < sketches.size(); ++criterion) {
    if (sketches[criterion] != nullptr)
      by_criterion.emplace_back(places, criterion, *sketches[criterion], finest_km);
  }
  for (std::size_t index = 0; index < places.all().size() && !by_criterion.empty(); ++index) {
    if (places[index].radials.empty()) continue;
    const Places::Ways& ways = places.beside(index);
    for (AreaCandidates& candidates : by_criterion) candidates.add_from(index, ways);
  }
  std::map<std::pair<RadialAt, bool>, double> worths;
  for (const AreaCandidates& candidates : by_criterion) candidates.finish(worths);
  std::vector<Candidate> all;
  for (const auto& [wanted, worth] : worths) {
    if (worth > 0.0) all.push_back({worth, wanted.first, wanted.second});
  }
  return all;
}

}  // namespace guardband::studies::coordination
