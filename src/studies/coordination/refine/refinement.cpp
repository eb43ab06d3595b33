#include "studies/coordination/refine/refinement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace guardband::studies::coordination {
namespace {

/// An area has settled once so many times the radials change it by less than this share.
struct Settling {
  double radial_factor;
  double share;
};

/// To halve the spacing takes twice the radials along a route, but four times within a polygon.
Settling settling_of(const Scenario& scenario) {
  return scenario.service_area.shapes.polygons.empty() ? Settling{2.0, 0.02} : Settling{4.0, 0.03};
}

/// The areas have settled too once all the radials left to try are worth less than this.
constexpr double slight_worth = 0.003;
/// The job's own radials, the probes of the crests, and two stages that follow those up.
constexpr std::size_t least_stage_count = 4;

/// The cuts in power have settled once so many stages in a row raise none by more than this.
constexpr std::size_t quiet_stage_count = 4;
constexpr double slight_rise_db = 0.25;

constexpr std::size_t least_per_stage = 200;
/// So that no power limit counts a stage as quiet without having had its turn.
constexpr std::size_t least_per_limit = 16;

void sort_by_worth(std::vector<Candidate>& candidates) {
  std::ranges::stable_sort(candidates, {}, [](const Candidate& one) { return -one.worth; });
}

}  // namespace

std::set<RadialAt> Refinement::first_radials() const {
  std::set<RadialAt> radials;
  for (std::size_t place = 0; place < scenario_.service_area.positions.size(); ++place) {
    for (Bearing bearing = 0; bearing < places_.full_turn(); bearing += bearings_per_step)
      radials.insert(radials.end(), {place, bearing});
  }
  return radials;
}

void Refinement::add(RadialAt radial, SweptRadial found) {
  places_[radial.place].radials.emplace(radial.bearing, std::move(found));
  ++radial_count_;
}

std::size_t Refinement::group_of(std::size_t position) const {
  return std::min(position, scenario_.service_area.shapes.sites.size());
}

std::set<RadialAt> Refinement::next_radials(std::vector<double> cuts_db) {
  std::set<RadialAt> radials;
  choose(area_candidates(), std::max(radial_count_ / 3, least_per_stage), radials);
  if (stages_.size() == 1) add_crests(radials);
  add_probes(radials);
  if (!cuts_db.empty()) {
    const std::size_t count =
        std::max({radial_count_ / 16, least_per_stage, least_per_limit * cuts_db.size()});
    choose(power_candidates(std::move(cuts_db)), radials.size() + count, radials);
  }
  add_boresights(radials);
  if (radial_count_ + radials.size() <= max_radials) return radials;
  has_unsettled_power_ = !cuts_db_.empty() && std::ranges::min(quiet_stages_) < quiet_stage_count;
  return {};
}

std::vector<Candidate> Refinement::area_candidates() {
  Stage stage{radial_count_, {}};
  for (std::size_t criterion = 0; criterion < scenario_.criteria.size(); ++criterion) {
    if (sketches_.size() == criterion) sketches_.emplace_back(places_, criterion);
    sketches_[criterion].redraw(places_);
    stage.areas_km2.push_back(sketches_[criterion].area_km2());
  }
  stages_.push_back(std::move(stage));
  const Settling settling = settling_of(scenario_);
  const bool may_settle = stages_.size() >= least_stage_count;
  const bool has_halved =
      static_cast<double>(radial_count_) >=
      settling.radial_factor * static_cast<double>(stages_.front().radial_count);
  std::vector<const AreaSketch*> unsettled;
  for (std::size_t criterion = 0; criterion < sketches_.size(); ++criterion) {
    const bool is_settled = may_settle && has_halved &&
                            change_since(settling.radial_factor, criterion) < settling.share;
    unsettled.push_back(is_settled ? nullptr : &sketches_[criterion]);
  }
  std::vector<Candidate> candidates =
      candidates_for_areas(places_, unsettled, scenario_.radials.distance_km(1));
  double worth = 0.0;
  for (const Candidate& candidate : candidates) worth += candidate.worth;
  have_areas_settled_ = candidates.empty() || (may_settle && worth < slight_worth);
  if (have_areas_settled_) candidates.clear();
  return candidates;
}

std::vector<Candidate> Refinement::power_candidates(std::vector<double> cuts_db) {
  quiet_stages_.resize(cuts_db.size());
  for (std::size_t limit = 0; limit < cuts_db_.size(); ++limit)
    quiet_stages_[limit] =
        cuts_db[limit] > cuts_db_[limit] + slight_rise_db ? 0 : quiet_stages_[limit] + 1;
  cuts_db_ = std::move(cuts_db);

  const auto shortfall_of = [&](const Place& place, const Peak& peak) {
    const std::size_t limit = group_of(place.origin) * scenario_.power_limit_count() + peak.pair;
    return Shortfall{limit, cuts_db_[limit] - peak.excess_db};
  };
  std::vector<Candidate> in_turns;
  for (auto& [limit, own] :
       candidates_for_power(places_, shortfall_of, scenario_.radials.distance_km(1))) {
    // Where the excess is much the same all round, as on a plain, the candidates would never run
    // out.
    if (have_areas_settled_ && quiet_stages_[limit] >= quiet_stage_count) continue;
    // The limits take turns, so that one with many candidates does not crowd out the others.
    sort_by_worth(own);
    for (std::size_t turn = 0; turn < own.size(); ++turn)
      in_turns.push_back(
          {.worth = 1.0 / static_cast<double>(turn + 1), .radial = own[turn].radial});
  }
  return in_turns;
}

/// The greatest swing of the area since the run had so many times fewer radials.
double Refinement::change_since(double radial_factor, std::size_t criterion) const {
  const double now_km2 = stages_.back().areas_km2[criterion];
  double change_km2 = 0.0;
  for (std::size_t later = stages_.size() - 1; later > 0; --later) {
    const Stage& one = stages_[later];
    const Stage& before = stages_[later - 1];
    const auto count = static_cast<double>(one.radial_count);
    const double way_back = std::log(radial_factor * count / static_cast<double>(radial_count_)) /
                            std::log(count / static_cast<double>(before.radial_count));
    const double then_km2 =
        std::lerp(one.areas_km2[criterion], before.areas_km2[criterion], std::min(way_back, 1.0));
    change_km2 = std::max(change_km2, std::abs(now_km2 - then_km2));
    if (way_back <= 1.0) break;
  }
  return now_km2 > 0.0 ? change_km2 / now_km2 : 0.0;
}

void Refinement::choose(std::vector<Candidate> candidates, std::size_t most,
                        std::set<RadialAt>& radials) const {
  sort_by_worth(candidates);
  for (const auto& [worth, radial, is_wedge] : candidates) {
    if (radials.size() >= most) return;
    const Bearing last = radial.bearing + (is_wedge ? bearings_per_step : 0);
    for (const Bearing bearing : {radial.bearing, places_.wrapped(last)}) {
      if (!places_.all()[radial.place].radials.contains(bearing))
        radials.insert({radial.place, bearing});
    }
  }
}

/// A few hundred metres of road over a crest can see more than all the rest, and nothing that is
/// seen from below hints at it.
void Refinement::add_crests(std::set<RadialAt>& radials) {
  for (std::size_t index = 0; index < scenario_.service_area.positions.size(); ++index) {
    for (const std::size_t crest : places_.crests_near(index)) {
      if (places_.all()[crest].radials.empty()) radials.insert({crest, 0});
    }
  }
}

/// A new place may see what none of its neighbours does, so it looks all round, if only coarsely.
void Refinement::add_probes(std::set<RadialAt>& radials) const {
  constexpr double probe_step_deg = 12.0;
  const Bearing stride =
      bearings_per_step *
      std::max(static_cast<Bearing>(probe_step_deg / scenario_.radials.azimuth_step_deg), 1);
  std::set<std::size_t> new_places;
  for (const RadialAt& radial : radials) {
    if (places_.all()[radial.place].radials.empty()) new_places.insert(radial.place);
  }
  for (const std::size_t place : new_places) {
    // Each place starts five steps on from the last, so that it looks between that one's probes.
    const auto first =
        static_cast<Bearing>(place * 5 * bearings_per_step % static_cast<std::size_t>(stride));
    for (Bearing bearing = first; bearing < places_.full_turn(); bearing += stride)
      radials.insert({place, bearing});
  }
}

/// A low and narrow beam can lie between all other radials, and meet a ridge from a few places.
void Refinement::add_boresights(std::set<RadialAt>& radials) const {
  std::set<std::size_t> in_use;
  for (const RadialAt& radial : radials) in_use.insert(radial.place);
  for (std::size_t index = 0; index < scenario_.service_area.positions.size(); ++index)
    in_use.insert(index);
  for (const std::size_t index : in_use) {
    const Place& place = places_.all()[index];
    const double azimuth_deg = scenario_.stations.mounting_at(place.origin)
                                   .look_from(place.position.point, 0.0)
                                   .azimuth_deg;
    if (!std::isfinite(azimuth_deg)) continue;
    if (const Bearing bearing = places_.bearing_of(azimuth_deg); !place.radials.contains(bearing))
      radials.insert({index, bearing});
  }
}

std::vector<double> Refinement::error_shares() const {
  // Over real terrain, very dense runs have added up to so many times the last change.
  constexpr double still_to_come = 1.5;
  // A run that has no radials left to try cannot halve its spacing again.
  constexpr double last_stretch_factor = 1.5;
  const Settling settling = settling_of(scenario_);
  std::vector<double> shares;
  for (std::size_t criterion = 0; criterion < sketches_.size(); ++criterion) {
    const double change = change_since(settling.radial_factor, criterion);
    const bool has_run_out = have_areas_settled_ && change >= settling.share;
    shares.push_back(still_to_come *
                     (has_run_out ? change_since(last_stretch_factor, criterion) : change));
  }
  return shares;
}

std::string Refinement::describe() const {
  const auto used = static_cast<std::size_t>(std::ranges::count_if(
      places_.all(), [](const Place& place) { return !place.radials.empty(); }));
  return fmt::format("Refining added {} positions and {} radials, in {} stages",
                     used - scenario_.service_area.positions.size(),
                     radial_count_ - stages_.front().radial_count, stages_.size() - 1);
}

}  // namespace guardband::studies::coordination
