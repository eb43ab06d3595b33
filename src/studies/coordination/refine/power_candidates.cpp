#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>
#include <span>
#include <utility>

#include "studies/coordination/refine/candidates.hpp"
#include "studies/coordination/refine/wedges.hpp"

namespace guardband::studies::coordination {
namespace {

constexpr double most_rise_db = 30.0;

/// How much higher the excess may be on ground this far to the side, or seen from this far away.
double possible_rise_db(double offset_km) {
  constexpr double rise_db_km = 30.0;
  return std::min(rise_db_km * offset_km, most_rise_db);
}

/// Whether the place has a radial within this angle of a bearing.
bool has_radial_near(const Places& places, const Place& place, Bearing bearing, double angle_rad) {
  const auto after = place.radials.lower_bound(bearing);
  return (after != place.radials.end() && opening_rad(places, bearing, after->first) < angle_rad) ||
         (after != place.radials.begin() &&
          opening_rad(places, std::prev(after)->first, bearing) < angle_rad);
}

/// A peak of one radial, and the turns that halve the wedges on its two sides.
struct Lead {
  RadialAt radial;
  Peak peak;
  Shortfall shortfall;
  std::array<Bearing, 2> turns;
};

class PowerCandidates {
 public:
  PowerCandidates(Places& places, const ShortfallOf& shortfall_of, double finest_km)
      : places_(places), shortfall_of_(shortfall_of), finest_km_(finest_km) {}

  void add_from(std::size_t index) {
    const Places::Ways& ways = places_.beside(index);
    std::map<std::size_t, Lead> best;
    for (const Lead& lead : leads_of(index)) {
      for (const Bearing turn : lead.turns)
        add_turned(lead, turn, possible_rise_db(offset_km(lead, turn)));
      if (lead.shortfall.db < possible_rise_db(places_[index].gap_km / 2.0)) {
        for (const std::vector<std::size_t>& way : ways) {
          for (const std::size_t other : way) {
            if (add_moved(lead, other, possible_rise_db(places_[other].gap_km))) break;
          }
        }
      }
      Lead& kept = best.try_emplace(lead.shortfall.limit, lead).first->second;
      if (lead.shortfall.db < kept.shortfall.db) kept = lead;
    }
    for (const auto& [limit, lead] : best) best_of_places_[limit].push_back(lead);
  }

  /// A path that grazes a ridge can gain 20 dB within 100 m, so the best few places are searched
  /// closely, and before all else.
  [[nodiscard]] std::map<std::size_t, std::vector<Candidate>> finish() {
    constexpr std::size_t most_leads = 4;
    constexpr double rise_db = 2.0 * most_rise_db;  // More than any other is credited with.
    for (auto& [limit, leads] : best_of_places_) {
      std::ranges::stable_sort(leads, {}, [](const Lead& lead) { return lead.shortfall.db; });
      for (const Lead& lead : std::span(leads).first(std::min(leads.size(), most_leads))) {
        for (const Bearing turn : lead.turns) add_turned(lead, turn, rise_db);
        for (const std::vector<std::size_t>& way : places_.close_to(lead.radial.place)) {
          for (const std::size_t other : way) add_moved(lead, other, rise_db);
        }
      }
    }
    return std::move(by_limit_);
  }

 private:
  [[nodiscard]] std::vector<Lead> leads_of(std::size_t index) const {
    const Place& place = places_.all()[index];
    std::vector<Bearing> halves;  // Of the wedge after each radial.
    for_each_wedge(places_, place, [&](const Wedge& wedge) {
      halves.push_back(std::min(wedge.last - wedge.first, bearings_per_step) / 2);
    });
    std::vector<Lead> leads;
    Bearing before = halves.back();
    auto after = halves.begin();
    for (const auto& [bearing, radial] : place.radials) {
      for (const Peak& peak : radial.peaks) {
        if (const Shortfall shortfall = shortfall_of_(place, peak); shortfall.db < most_rise_db)
          leads.push_back({{index, bearing}, peak, shortfall, {-before, *after}});
      }
      before = *after++;
    }
    return leads;
  }

  /// How far to the side a turn moves the peak.
  [[nodiscard]] double offset_km(const Lead& lead, Bearing turn) const {
    const Bearing bearing = lead.radial.bearing;
    return std::abs(opening_rad(places_, bearing, bearing + turn)) * lead.peak.distance_km;
  }

  void add(const Lead& lead, RadialAt wanted, double rise_db) {
    if (rise_db > lead.shortfall.db)
      by_limit_[lead.shortfall.limit].push_back({rise_db - lead.shortfall.db, wanted});
  }

  void add_turned(const Lead& lead, Bearing turn, double rise_db) {
    if (offset_km(lead, turn) >= finest_km_ / 4.0)
      add(lead, {lead.radial.place, places_.wrapped(lead.radial.bearing + turn)}, rise_db);
  }

  /// Looks at the same ground from another place. False if that has done so already.
  bool add_moved(const Lead& lead, std::size_t other, double rise_db) {
    const PlaneRay ray(places_[lead.radial.place], places_.azimuth_deg(lead.radial.bearing));
    const geo::Course course = course_on_plane(places_[other], ray.at(lead.peak.distance_km));
    const Bearing bearing = places_.bearing_of(course.azimuth_deg);
    if (has_radial_near(places_, places_[other], bearing, finest_km_ / course.distance_km))
      return false;
    add(lead, {other, bearing}, rise_db);
    return true;
  }

  Places& places_;
  const ShortfallOf& shortfall_of_;
  double finest_km_;
  std::map<std::size_t, std::vector<Lead>> best_of_places_;  ///< By power limit.
  std::map<std::size_t, std::vector<Candidate>> by_limit_;
};

}  // namespace

std::map<std::size_t, std::vector<Candidate>> candidates_for_power(Places& places,
                                                                   const ShortfallOf& shortfall_of,
                                                                   double finest_km) {
  PowerCandidates candidates(places, shortfall_of, finest_km);
  for (std::size_t index = 0; index < places.all().size(); ++index) {
    if (!places[index].radials.empty()) candidates.add_from(index);
  }
  return candidates.finish();
}

}  // namespace guardband::studies::coordination
