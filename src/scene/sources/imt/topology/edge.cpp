#include "scene/sources/imt/topology/edge.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <variant>
#include <vector>

namespace guardband::scene {
namespace {

/// The corners of a convex piece of the network, in order. A station is a piece of one.
using Piece = std::vector<Point>;

std::vector<Piece> pieces_of(const Topology& topology) {
  std::vector<Piece> pieces;
  for (const Point& centre : topology.hexagons) {
    Piece& corners = pieces.emplace_back();
    for (int corner = 0; corner < 6; ++corner) {
      const SinCos<double> towards = sin_cos_turns(corner / 6.0);
      corners.push_back({centre[0] + topology.hexagon_radius_m * towards.cos,
                         centre[1] + topology.hexagon_radius_m * towards.sin});
    }
  }
  if (!pieces.empty()) return pieces;
  if (const auto* region = std::get_if<RegionStations>(&topology.stations)) {
    pieces.resize(region->alias.size());
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      for (std::size_t corner = 0; corner < 3; ++corner)
        pieces[i].push_back({region->corner_x_m[corner][i], region->corner_y_m[corner][i]});
    }
    return pieces;
  }
  const auto& fixed = std::get<FixedStations>(topology.stations);
  for (std::size_t i = 0; i < fixed.x_m.size(); ++i)
    pieces.push_back({Point{fixed.x_m[i], fixed.y_m[i]}});
  return pieces;
}

double distance_to_m(const Piece& piece, const geo::PlanePoint& point) {
  double least_m = HUGE_VAL;
  std::size_t left_count = 0;
  std::size_t right_count = 0;
  for (std::size_t i = 0; i < piece.size(); ++i) {
    const Point& next = piece[(i + 1) % piece.size()];
    const Point side{next[0] - piece[i][0], next[1] - piece[i][1]};
    const Point offset{point.x_m - piece[i][0], point.y_m - piece[i][1]};
    const double share = std::clamp((offset[0] * side[0] + offset[1] * side[1]) /
                                        std::max(square(side[0]) + square(side[1]), 1e-30),
                                    0.0, 1.0);
    least_m =
        std::min(least_m, std::hypot(offset[0] - share * side[0], offset[1] - share * side[1]));
    const double turn_m2 = side[0] * offset[1] - side[1] * offset[0];
    left_count += turn_m2 > 0.0 ? 1 : 0;
    right_count += turn_m2 < 0.0 ? 1 : 0;
  }
  return std::max(left_count, right_count) == piece.size() ? 0.0 : least_m;
}

}  // namespace

double distance_from_edge_m(const Topology& topology, const Motion& motion) {
  if (motion.is_in_space()) return std::nan("");
  if (motion.kind == Motion::Kind::ring)
    return std::max(motion.ring_m.min - topology.radius_m, 0.0);
  if (motion.moves()) return 0.0;
  double least_m = HUGE_VAL;
  for (const Piece& piece : pieces_of(topology))
    least_m = std::min(least_m, distance_to_m(piece, motion.point));
  return least_m;
}

}  // namespace guardband::scene
