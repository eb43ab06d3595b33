#pragma once

#include <cmath>
#include <vector>

#include "guardband/geo/region.hpp"

namespace guardband::geo {

/// The distance from any point to the nearest of some shapes, to within a few metres, in O(log n).
/// Threads may share it.
class ShapeDistance {
 public:
  /// There must be one shape at least.
  explicit ShapeDistance(const Shapes& shapes);

  /// Within a polygon it is negative: minus the distance to the nearest edge. It never changes by
  /// more than the point moves.
  [[nodiscard]] double distance_km(LatLon point) const;

  /// The point of the shapes that is nearest to this one, which within a polygon is itself.
  [[nodiscard]] LatLon nearest(LatLon point) const;

 private:
  struct Nearest {
    Vector place{};
    double gap_km2 = HUGE_VAL;
  };
  struct Chord {
    Vector from;
    Vector along;
  };
  /// The box around some chords. Node i has the children 2i + 1 and 2i + 2, with a half each.
  struct Node {
    Vector low;
    Vector high;
  };

  void add_line(const std::vector<LatLon>& points);
  void build(std::size_t node, std::size_t first, std::size_t end);
  void search(std::size_t node, std::size_t first, std::size_t end, Vector point,
              Nearest& found) const;
  [[nodiscard]] Nearest on_lines(LatLon point) const;
  [[nodiscard]] bool is_inside(LatLon point) const;

  std::vector<Chord> chords_;
  std::vector<Node> nodes_;
  std::vector<Region> regions_;
};

}  // namespace guardband::geo
