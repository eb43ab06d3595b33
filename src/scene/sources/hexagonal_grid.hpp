#pragma once

// Sites on a hexagonal grid: Rec. ITU-R M.2101-0, §3.1.

#include <numbers>
#include <vector>

#include "guardband/core/random.hpp"
#include "scene/study_area.hpp"

namespace guardband::scene {

inline constexpr double sites_per_cluster = 19.0;

/// Where the six neighbours of a cluster lie, in intersite distances.
inline constexpr std::array<Point, 6> cluster_shifts{{{3.5, 1.5 * std::numbers::sqrt3},
                                                      {-0.5, 2.5 * std::numbers::sqrt3},
                                                      {-4.0, std::numbers::sqrt3},
                                                      {-3.5, -1.5 * std::numbers::sqrt3},
                                                      {0.5, -2.5 * std::numbers::sqrt3},
                                                      {4.0, -std::numbers::sqrt3}}};

/// The sites of a cluster, or of it and its neighbours. The central site comes first.
[[nodiscard]] std::vector<Point> cluster_sites_m(std::size_t cluster_count, double intersite_m);

struct Rectangle {
  double from_x_m = 0.0;
  double to_x_m = 0.0;
  double half_width_m = 0.0;  ///< On each side of the x axis.

  [[nodiscard]] bool holds(const Point& place_m) const {
    return place_m[0] >= from_x_m && place_m[0] <= to_x_m && abs(place_m[1]) <= half_width_m;
  }
};

/// The sites within a rectangle of a hexagonal grid that lies anywhere with equal chance.
[[nodiscard]] std::vector<Point> draw_hexagonal_sites(const Rectangle& area, double intersite_m,
                                                      core::RandomSequence& random);
/// The most that it can give.
[[nodiscard]] double most_hexagonal_sites(const Rectangle& area, double intersite_m);

}  // namespace guardband::scene
