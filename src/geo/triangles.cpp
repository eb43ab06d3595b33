#include "guardband/geo/triangles.hpp"

#include <algorithm>

namespace guardband::geo {
namespace {

struct OutlineEdge {
  PlaneCorner low;
  PlaneCorner high;
  /// While this is the left side of an open trapezium: its right side, and where it began.
  const OutlineEdge* partner = nullptr;
  double opened_y = 0.0;

  [[nodiscard]] PlaneCorner at(double y) const {
    return {std::lerp(low[0], high[0], (y - low[1]) / (high[1] - low[1])), y};
  }
};

void set_partner(OutlineEdge& left, const OutlineEdge* right, double y,
                 std::vector<Triangle>& triangles) {
  if (left.partner == right) return;
  if (left.partner != nullptr) {
    const PlaneCorner start = left.at(left.opened_y);
    triangles.push_back({start, left.partner->at(left.opened_y), left.partner->at(y)});
    triangles.push_back({start, left.partner->at(y), left.at(y)});
  }
  left.partner = right;
  left.opened_y = y;
}

}  // namespace

double area_m2(const Triangle& triangle) {
  const auto& [a, b, c] = triangle;
  return abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2.0;
}

std::optional<std::vector<Triangle>> triangulate(
    const std::vector<std::vector<PlaneCorner>>& rings) {
  std::vector<OutlineEdge> edges;
  std::vector<double> levels;
  for (const std::vector<PlaneCorner>& ring : rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const PlaneCorner& from = ring[i];
      const PlaneCorner& to = ring[(i + 1) % ring.size()];
      levels.push_back(from[1]);
      if (from[1] != to[1])
        edges.push_back(from[1] < to[1] ? OutlineEdge{from, to} : OutlineEdge{to, from});
    }
  }
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  std::ranges::sort(edges, {}, [](const OutlineEdge& edge) { return edge.low[1]; });

  // Sweep upwards. Between two levels the edges that cross, left to right, bound trapezia in pairs.
  constexpr std::size_t max_crossings = 30'000'000;
  std::size_t crossings = 0;
  std::vector<Triangle> triangles;
  std::vector<OutlineEdge*> crossing;
  auto next = edges.begin();
  for (std::size_t level = 0; level < levels.size(); ++level) {
    const double y = levels[level];
    std::erase_if(crossing, [&](OutlineEdge* edge) {
      if (edge->high[1] <= y) set_partner(*edge, nullptr, y, triangles);
      return edge->high[1] <= y;
    });
    for (; next != edges.end() && next->low[1] <= y; ++next) crossing.push_back(&*next);
    if (crossing.empty()) continue;
    crossings += crossing.size();
    if (crossings > max_crossings) return std::nullopt;

    const double middle_y = (y + levels[level + 1]) / 2.0;
    std::ranges::sort(crossing, {},
                      [middle_y](const OutlineEdge* edge) { return edge->at(middle_y)[0]; });
    for (std::size_t i = 0; i < crossing.size(); ++i) {
      set_partner(*crossing[i], i % 2 == 0 ? crossing[i + 1] : nullptr, y, triangles);
    }
  }
  std::erase_if(triangles, [](const Triangle& triangle) { return area_m2(triangle) == 0.0; });
  return triangles;
}

}  // namespace guardband::geo
