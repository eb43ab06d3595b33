#include "studies/coordination/refine/places.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "guardband/core/units.hpp"

namespace guardband::studies::coordination {
namespace {

geo::EqualAreaPlane plane_of(const CellGrid& grid) {
  const geo::LatLon centre = grid.centre_of(grid.map.rows / 2, grid.map.columns / 2);
  return {centre.lat_deg, centre.lon_deg};
}

/// Points within about a metre are one place.
std::array<std::int64_t, 2> key_of(geo::LatLon point) {
  return {std::llround(point.lat_deg * 1e5), std::llround(point.lon_deg * 1e5)};
}

/// A point of a lattice about a position.
struct Sample {
  scene::Position position;
  int row;
  int column;
  double height_m = 0.0;
};

/// A crest is higher than some ground within this many steps, and lower than none.
constexpr int crest_reach = 2;

/// Those within `reach` steps of the centre. Of a level top, it takes one sample.
std::vector<Sample> highest_crests(std::vector<Sample> samples, int reach) {
  constexpr std::size_t most_crests = 12;
  std::ranges::stable_sort(samples, {}, [](const Sample& one) { return -one.height_m; });
  std::map<std::pair<int, int>, const Sample*> lattice;
  for (const Sample& one : samples) lattice[{one.row, one.column}] = &one;
  const auto is_crest = [&](const Sample& one) {
    bool overlooks = false;
    for (int row = one.row - crest_reach; row <= one.row + crest_reach; ++row) {
      const auto end = lattice.upper_bound({row, one.column + crest_reach});
      for (auto near = lattice.lower_bound({row, one.column - crest_reach}); near != end; ++near) {
        if (near->second < &one) return false;  // It was sorted ahead.
        overlooks = overlooks || near->second->height_m < one.height_m;
      }
    }
    return overlooks;
  };
  std::vector<Sample> crests;
  for (const Sample& one : samples) {
    if (std::max(std::abs(one.row), std::abs(one.column)) <= reach && is_crest(one))
      crests.push_back(one);
    if (crests.size() == most_crests) break;
  }
  return crests;
}

}  // namespace

Places::Places(const Scenario& scenario) : scenario_(scenario), plane_(plane_of(scenario.grid)) {
  const scene::ServiceArea& area = scenario.service_area;
  for (std::vector<geo::LatLon>& points : area.lines()) {
    Line& line = lines_.emplace_back(Line{std::move(points)});
    for (std::size_t i = 1; i < line.points.size(); ++i)
      line.distances_km.push_back(line.distances_km.back() +
                                  geo::course(line.points[i - 1], line.points[i]).distance_km);
  }
  for (const scene::Position& position : area.positions)
    add(position, places_.size(),
        position.shape < area.shapes.sites.size() ? 0.0 : area.spacing_km);
}

void Places::add(const scene::Position& position, std::size_t origin, double gap_km) {
  if (gap_km > 0.0) by_point_.try_emplace(key_of(position.point), places_.size());
  places_.push_back(
      {position, origin, gap_km, plane_.of_ground(position.point.lat_deg, position.point.lon_deg)});
}

std::size_t Places::find_or_add(scene::Position position, std::size_t origin, double gap_km) {
  position.point.lon_deg = std::remainder(position.point.lon_deg, 360.0);
  if (!by_point_.contains(key_of(position.point))) add(position, origin, gap_km);
  return by_point_.at(key_of(position.point));
}

std::optional<scene::Position> Places::along_line(const scene::Position& from,
                                                  double offset_km) const {
  const Line& line = lines_[from.line.value()];
  scene::Position to = from;
  to.on_line_km += offset_km;
  if (to.on_line_km <= 0.0 || to.on_line_km >= line.distances_km.back()) return std::nullopt;
  const auto leg = static_cast<std::size_t>(
      std::ranges::upper_bound(line.distances_km, to.on_line_km) - line.distances_km.begin() - 1);
  to.point = geo::destination(line.points[leg],
                              {to.on_line_km - line.distances_km[leg],
                               geo::course(line.points[leg], line.points[leg + 1]).azimuth_deg});
  return to;
}

std::optional<scene::Position> Places::within_area(const scene::Position& from,
                                                   geo::Course way) const {
  const scene::Position to{geo::destination(from.point, way), from.shape, from.along_km};
  if (scenario_.to_service_area.distance_km(to.point) > 0.0) return std::nullopt;
  return to;
}

bool Places::is_of_polygon(const Place& place) const {
  const geo::Shapes& shapes = scenario_.service_area.shapes;
  return place.position.shape >= shapes.sites.size() + shapes.routes.size();
}

/// A line has two ways, and a polygon four diagonal ones. Its rim has both kinds.
Places::Ways Places::ways_from(const Place& place, double longest_km, double shortest_km) {
  Ways ways;
  const auto add_way = [&](const auto& position_at) {
    std::vector<std::size_t>& way = ways.emplace_back();
    for (int halvings = 0; std::ldexp(longest_km, -halvings) >= shortest_km; ++halvings) {
      const double offset_km = std::ldexp(longest_km, -halvings);
      const std::optional<scene::Position> position = position_at(offset_km);
      if (position && scenario_.stations.can_stand_at(place.origin, position->point))
        way.push_back(find_or_add(*position, place.origin, offset_km));
    }
  };
  if (place.position.line) {
    for (const double sign : {1.0, -1.0})
      add_way([&](double offset_km) { return along_line(place.position, sign * offset_km); });
  }
  if (is_of_polygon(place)) {
    for (const double azimuth_deg : {45.0, 135.0, 225.0, 315.0})
      add_way([&](double offset_km) {
        return within_area(place.position, {std::sqrt(2.0) * offset_km, azimuth_deg});
      });
  }
  return ways;
}

const Places::Ways& Places::beside(std::size_t index) {
  const auto [known, is_new] = ways_beside_.try_emplace(index);
  if (is_new)
    known->second =
        ways_from(places_[index], places_[index].gap_km / 2.0, scenario_.radials.distance_km(1));
  return known->second;
}

Places::Ways Places::close_to(std::size_t index) {
  const double step_km = scenario_.radials.distance_km(1);
  return ways_from(places_[index], 4.0 * step_km, step_km / 4.0);
}

std::vector<std::size_t> Places::crests_about(const Place& place, bool is_along_line) {
  const double step_km =
      std::max(scenario_.radials.distance_km(1), place.gap_km / (is_along_line ? 512 : 32));
  const int reach = static_cast<int>(std::ceil(place.gap_km / 2.0 / step_km));
  const int rim = reach + crest_reach;
  const int row_rim = is_along_line ? 0 : rim;

  std::vector<Sample> samples;
  std::vector<geo::LatLon> points;
  for (int row = -row_rim; row <= row_rim; ++row) {
    for (int column = -rim; column <= rim; ++column) {
      const auto position =
          is_along_line ? along_line(place.position, column * step_km)
                        : within_area(place.position, {std::hypot(row, column) * step_km,
                                                       core::to_degrees(std::atan2(column, row))});
      if (!position || !scenario_.stations.can_stand_at(place.origin, position->point)) continue;
      samples.push_back({*position, row, column});
      points.push_back(position->point);
    }
  }
  const std::vector<double> heights_m = scenario_.terrain().heights_m(points);
  for (std::size_t i = 0; i < samples.size(); ++i) samples[i].height_m = heights_m[i];

  std::vector<std::size_t> crests;
  for (const Sample& crest : highest_crests(std::move(samples), reach))
    crests.push_back(find_or_add(crest.position, place.origin, 4.0 * step_km));
  return crests;
}

std::vector<std::size_t> Places::crests_near(std::size_t index) {
  const Place& place = places_[index];
  std::vector<std::size_t> crests;
  if (scenario_.terrain().is_smooth()) return crests;
  if (place.position.line) crests = crests_about(place, true);
  if (is_of_polygon(place))
    std::ranges::copy(crests_about(place, false), std::back_inserter(crests));
  return crests;
}

Bearing Places::full_turn() const {
  return static_cast<Bearing>(scenario_.radials.count) * bearings_per_step;
}

Bearing Places::wrapped(Bearing bearing) const {
  return (bearing % full_turn() + full_turn()) % full_turn();
}

// The last step is short where the steps do not divide a turn.
double Places::azimuth_deg(Bearing bearing) const {
  const Bearing within = wrapped(bearing);
  const auto step = static_cast<std::size_t>(within / bearings_per_step);
  const Bearing turns = (bearing - within) / full_turn();
  return 360.0 * turns + std::lerp(scenario_.radials.azimuth_deg(step),
                                   scenario_.radials.azimuth_deg(step + 1),
                                   (within % bearings_per_step) / double{bearings_per_step});
}

Bearing Places::bearing_of(double azimuth_deg) const {
  const Radials& radials = scenario_.radials;
  const double within_deg = azimuth_deg - 360.0 * std::floor(azimuth_deg / 360.0);
  const std::size_t step =
      std::min(static_cast<std::size_t>(within_deg / radials.azimuth_step_deg), radials.count - 1);
  const double share = (within_deg - radials.azimuth_deg(step)) /
                       (radials.azimuth_deg(step + 1) - radials.azimuth_deg(step));
  return wrapped(static_cast<Bearing>((static_cast<double>(step) + share) * bearings_per_step));
}

}  // namespace guardband::studies::coordination
