#include "guardband/geo/shape_distance.hpp"

#include <algorithm>
#include <array>

namespace guardband::geo {
namespace {

constexpr std::size_t chords_per_leaf = 4;

Vector lower_corner(Vector a, Vector b) {
  return {std::min(a.x_km, b.x_km), std::min(a.y_km, b.y_km), std::min(a.z_km, b.z_km)};
}

Vector upper_corner(Vector a, Vector b) {
  return {std::max(a.x_km, b.x_km), std::max(a.y_km, b.y_km), std::max(a.z_km, b.z_km)};
}

}  // namespace

ShapeDistance::ShapeDistance(const Shapes& shapes) {
  for (const Site& site : shapes.sites) chords_.push_back({earth_centred(site.point), {}});
  for (const Route& route : shapes.routes) add_line(route.points);
  for (const Polygon& polygon : shapes.polygons) {
    regions_.emplace_back(polygon);
    for (const Ring& ring : polygon.rings) add_line(trace(ring));
  }
  build(0, 0, chords_.size());
}

void ShapeDistance::add_line(const std::vector<LatLon>& points) {
  constexpr double longest_chord_km = 12.0;  // It dips 3 m below the ground.
  Vector from = earth_centred(points.front());
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Course leg = course(points[i - 1], points[i]);
    const int count = 1 + static_cast<int>(leg.distance_km / longest_chord_km);
    for (int step = 1; step <= count; ++step) {
      const Vector to = earth_centred(
          destination(points[i - 1], {leg.distance_km * step / count, leg.azimuth_deg}));
      chords_.push_back({from, to - from});
      from = to;
    }
  }
}

void ShapeDistance::build(std::size_t node, std::size_t first, std::size_t end) {
  Node box{chords_[first].from, chords_[first].from};
  for (std::size_t i = first; i < end; ++i) {
    for (const Vector corner : {chords_[i].from, chords_[i].from + chords_[i].along}) {
      box = {lower_corner(box.low, corner), upper_corner(box.high, corner)};
    }
  }
  nodes_.resize(std::max(nodes_.size(), node + 1));
  nodes_[node] = box;
  if (end - first <= chords_per_leaf) return;

  const Vector size = box.high - box.low;
  const double Vector::*const longest =
      std::ranges::max(std::array{&Vector::x_km, &Vector::y_km, &Vector::z_km}, {},
                       [&](auto axis) { return size.*axis; });
  const std::size_t middle = (first + end) / 2;
  std::nth_element(
      chords_.data() + first, chords_.data() + middle, chords_.data() + end,
      [&](const Chord& a, const Chord& b) { return a.from.*longest < b.from.*longest; });
  build(2 * node + 1, first, middle);
  build(2 * node + 2, middle, end);
}

void ShapeDistance::search(std::size_t node, std::size_t first, std::size_t end, Vector point,
                           Nearest& found) const {
  if (end - first <= chords_per_leaf) {
    for (std::size_t i = first; i < end; ++i) {
      const auto& [from, along] = chords_[i];
      const double share = dot(point - from, along) / std::max(dot(along, along), 1e-30);
      const Vector gap = point - from - along * std::clamp(share, 0.0, 1.0);
      if (dot(gap, gap) < found.gap_km2) found = {point - gap, dot(gap, gap)};
    }
    return;
  }
  const auto gap_km2 = [&](const Node& box) {
    const Vector gap = point - upper_corner(box.low, lower_corner(box.high, point));
    return dot(gap, gap);
  };
  const std::size_t middle = (first + end) / 2;
  const double left_km2 = gap_km2(nodes_[2 * node + 1]);
  const double right_km2 = gap_km2(nodes_[2 * node + 2]);
  const bool left_first = left_km2 <= right_km2;
  if (left_first && left_km2 < found.gap_km2) search(2 * node + 1, first, middle, point, found);
  if (right_km2 < found.gap_km2) search(2 * node + 2, middle, end, point, found);
  if (!left_first && left_km2 < found.gap_km2) search(2 * node + 1, first, middle, point, found);
}

ShapeDistance::Nearest ShapeDistance::on_lines(LatLon point) const {
  Nearest found;
  search(0, 0, chords_.size(), earth_centred(point), found);
  return found;
}

bool ShapeDistance::is_inside(LatLon point) const {
  return std::ranges::any_of(regions_,
                             [&](const Region& region) { return region.contains(point); });
}

double ShapeDistance::distance_km(LatLon point) const {
  const double edge_km = arc_of_chord_km(std::sqrt(on_lines(point).gap_km2));
  return is_inside(point) ? -edge_km : edge_km;
}

LatLon ShapeDistance::nearest(LatLon point) const {
  return is_inside(point) ? point : foot_of(on_lines(point).place);
}

}  // namespace guardband::geo
