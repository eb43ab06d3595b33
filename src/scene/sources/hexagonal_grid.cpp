#include "scene/sources/hexagonal_grid.hpp"

#include <cmath>

namespace guardband::scene {
namespace {

/// Between rows, in distances between sites.
constexpr double hexagonal_row_pitch = std::numbers::sqrt3 / 2.0;

}  // namespace

std::vector<Point> cluster_sites_m(std::size_t cluster_count, double intersite_m) {
  std::vector<Point> cluster{{0.0, 0.0}};
  for (int row = -2; row <= 2; ++row) {
    for (int step = -2; step <= 2; ++step) {
      if ((row == 0 && step == 0) || std::abs(row + step) > 2) continue;
      cluster.push_back({step + row / 2.0, row * hexagonal_row_pitch});
    }
  }
  std::vector<Point> sites;
  for (std::size_t i = 0; i < cluster_count; ++i) {
    const Point shift = i == 0 ? Point{} : cluster_shifts[i - 1];
    for (const Point& site : cluster) {
      sites.push_back({(site[0] + shift[0]) * intersite_m, (site[1] + shift[1]) * intersite_m});
    }
  }
  return sites;
}

std::vector<Point> draw_hexagonal_sites(const Rectangle& area, double intersite_m,
                                        core::RandomSequence& random) {
  const double shift_x = random.uniform();
  const double shift_y = random.uniform();
  std::vector<Point> sites_m;
  for (int row = 0;; ++row) {
    const double y_m = (row + shift_y) * hexagonal_row_pitch * intersite_m - area.half_width_m;
    if (y_m > area.half_width_m) return sites_m;
    const double first = std::fmod(shift_x + 0.5 * row, 1.0);
    for (int column = 0;; ++column) {
      const double x_m = area.from_x_m + (first + column) * intersite_m;
      if (x_m > area.to_x_m) break;
      sites_m.push_back({x_m, y_m});
    }
  }
}

double most_hexagonal_sites(const Rectangle& area, double intersite_m) {
  return ((area.to_x_m - area.from_x_m) / intersite_m + 1.0) *
         (2.0 * area.half_width_m / (hexagonal_row_pitch * intersite_m) + 1.0);
}

}  // namespace guardband::scene
