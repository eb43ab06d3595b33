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

/// The highest first. Of a level top, it takes one sample.
std::vector<Sample> crests_among(std::vector<Sample> samples) {
  std::ranges::stable_sort(samples, {}, [](const Sample& one) { return -one.height_m; });
  std::vector<Sample> crests;
  for (auto one = samples.begin(); one != samples.end(); ++one) {
    const auto is_near = [&](const Sample& other) {
      return std::max(std::abs(other.row - one->row), std::abs(other.column - one->column)) <=
             crest_reach;
    };
    const auto is_overlooked = [&](const Sample& other) {
      return is_near(other) && other.height_m < one->height_m;
    };
    if (std::none_of(samples.begin(), one, is_near) &&
        std::any_of(one, samples.end(), is_overlooked))
      crests.push_back(*one);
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

std::size_t Places::find_or_add(const scene::Position& position, std::size_t origin,
                                double gap_km) {
  if (!by_point_.contains(key_of(position.point))) add(position, origin, gap_km);
  return by_point_.at(key_of(position.point));
}

/// On a line there are two ways, and within a polygon four diagonal ones.
std::optional<scene::Position> Places::moved(const scene::Position& from, int way,
                                             double offset_km) const {
  scene::Position to = from;
  if (from.line) {
    const Line& line = lines_[*from.line];
    to.on_line_km += way == 0 ? offset_km : -offset_km;
    if (to.on_line_km <= 0.0 || to.on_line_km >= line.distances_km.back()) return std::nullopt;
    const auto leg = static_cast<std::size_t>(
        std::ranges::upper_bound(line.distances_km, to.on_line_km) - line.distances_km.begin() - 1);
    to.point = geo::destination(line.points[leg],
                                {to.on_line_km - line.distances_km[leg],
                                 geo::course(line.points[leg], line.points[leg + 1]).azimuth_deg});
  } else {
    to.point = geo::destination(from.point, {std::sqrt(2.0) * offset_km, 45.0 + 90.0 * way});
    if (scenario_.to_service_area.distance_km(to.point) > 0.0) return std::nullopt;
  }
  to.point.lon_deg = std::remainder(to.point.lon_deg, 360.0);
  return to;
}

std::vector<std::vector<std::size_t>> Places::beside(std::size_t index) {
  const Place& place = places_[index];
  std::vector<std::vector<std::size_t>> ways(place.position.line ? 2 : 4);
  const double finest_km = scenario_.radials.distance_km(1);
  for (std::size_t way = 0; way < ways.size(); ++way) {
    for (int halvings = 1; std::ldexp(place.gap_km, -halvings) >= finest_km; ++halvings) {
      const double offset_km = std::ldexp(place.gap_km, -halvings);
      const auto position = moved(place.position, static_cast<int>(way), offset_km);
      if (position && scenario_.stations.can_stand_at(place.origin, position->point))
        ways[way].push_back(find_or_add(*position, place.origin, offset_km));
    }
  }
  return ways;
}

std::optional<scene::Position> Places::on_lattice(const scene::Position& centre, int rows,
                                                  int columns, double step_km) const {
  if (centre.line) return moved(centre, 0, columns * step_km);
  scene::Position to = centre;
  to.point = geo::destination(centre.point, {std::hypot(rows, columns) * step_km,
                                             core::to_degrees(std::atan2(columns, rows))});
  if (scenario_.to_service_area.distance_km(to.point) > 0.0) return std::nullopt;
  to.point.lon_deg = std::remainder(to.point.lon_deg, 360.0);
  return to;
}

std::vector<std::size_t> Places::crests_about(const Place& place, const scene::Position& centre) {
  constexpr std::size_t most_crests = 12;
  const double step_km =
      std::max(scenario_.radials.distance_km(1), place.gap_km / (centre.line ? 512 : 32));
  const int reach = static_cast<int>(std::ceil(place.gap_km / 2.0 / step_km));
  const int rim = reach + crest_reach;
  const int row_rim = centre.line ? 0 : rim;

  std::vector<Sample> samples;
  std::vector<geo::LatLon> points;
  for (int row = -row_rim; row <= row_rim; ++row) {
    for (int column = -rim; column <= rim; ++column) {
      const auto position = on_lattice(centre, row, column, step_km);
      if (!position || !scenario_.stations.can_stand_at(place.origin, position->point)) continue;
      samples.push_back({*position, row, column});
      points.push_back(position->point);
    }
  }
  const std::vector<double> heights_m = scenario_.terrain().heights_m(points);
  for (std::size_t i = 0; i < samples.size(); ++i) samples[i].height_m = heights_m[i];

  std::vector<std::size_t> crests;
  for (const Sample& crest : crests_among(std::move(samples))) {
    if (std::max(std::abs(crest.row), std::abs(crest.column)) <= reach &&
        crests.size() < most_crests)
      crests.push_back(find_or_add(crest.position, place.origin, 4.0 * step_km));
  }
  return crests;
}

std::vector<std::size_t> Places::crests_near(std::size_t index) {
  const Place& place = places_[index];
  if (place.gap_km == 0.0 || scenario_.terrain().is_smooth()) return {};
  std::vector<std::size_t> crests = crests_about(place, place.position);
  // The ground just within a polygon's rim may have no other position near it.
  if (place.position.line && !scenario_.service_area.shapes.polygons.empty()) {
    scene::Position off_line = place.position;
    off_line.line.reset();
    std::ranges::copy(crests_about(place, off_line), std::back_inserter(crests));
  }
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
