#include "radio/propagation/p452/clearance_tree.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace guardband::radio::p452 {

/// A sample's depth is its distance below the ray over sqrt(x (d - x)): nu but for a negative
/// factor.
struct ClearanceTree::Search {
  const Ray& ray;
  std::size_t last;
  std::size_t best;
  double depth;
};

ClearanceTree::ClearanceTree(std::span<const double> heights_m, double step_km)
    : heights_m_(heights_m), step_km_(step_km), levels_(1) {
  for (std::size_t first = 0; first < heights_m.size(); first += leaf_size) {
    const auto leaf = heights_m.subspan(first, std::min(leaf_size, heights_m.size() - first));
    Roof roof{leaf.front(), (leaf.back() - leaf.front()) / (leaf_size - 1)};
    for (std::size_t i = 1; i < leaf.size(); ++i) {
      roof.first_m = std::max(roof.first_m, leaf[i] - roof.m_per_sample * static_cast<double>(i));
    }
    levels_[0].push_back(roof);
  }
  for (double half = leaf_size; levels_.back().size() > 1; half *= 2.0) {
    const std::vector<Roof>& below = levels_.back();
    std::vector<Roof> level;
    for (std::size_t left = 0; left < below.size(); left += 2) {
      level.push_back(below[left]);
      if (left + 1 == below.size()) break;
      const Roof& right = below[left + 1];
      Roof& roof = level.back();
      const double left_end_m = roof.first_m + roof.m_per_sample * (half - 1.0);
      const double right_end_m = right.first_m + right.m_per_sample * (half - 1.0);
      roof.m_per_sample = (right_end_m - roof.first_m) / (2.0 * half - 1.0);
      roof.first_m = std::max({roof.first_m, left_end_m - roof.m_per_sample * (half - 1.0),
                               right.first_m - roof.m_per_sample * half});
    }
    levels_.push_back(std::move(level));
  }
}

std::size_t ClearanceTree::nearest(const Ray& ray, std::size_t last, std::size_t guess) const {
  const double x_km = static_cast<double>(guess) * step_km_;
  Search search{ray, last, guess,
                -ray.rise_m(x_km, heights_m_[guess]) / std::sqrt(x_km * (ray.length_km - x_km))};
  visit(search, std::bit_width(last / leaf_size), 0);
  return search.best;
}

void ClearanceTree::visit(Search& search, std::size_t level, std::size_t node) const {
  const std::size_t start = (node * leaf_size) << level;
  if (start > search.last) return;
  const std::size_t first = std::max<std::size_t>(start, 1);
  const std::size_t last = std::min(start + (leaf_size << level) - 1, search.last);
  const Ray& ray = search.ray;

  // A sample wins if rise + depth sqrt(x (d - x)) > 0. With the roof for the ground, that function
  // is concave, so it lies below its tangent at the middle of the stretch.
  const Roof& roof = levels_[level][node];
  const double middle = 0.5 * static_cast<double>(first + last);
  const double x_km = middle * step_km_;
  const double root_km = std::sqrt(x_km * (ray.length_km - x_km));
  const double at_middle_m =
      ray.rise_m(x_km, roof.first_m + roof.m_per_sample * (middle - static_cast<double>(start))) +
      search.depth * root_km;
  const double m_per_sample =
      roof.m_per_sample +
      step_km_ * ((ray.bulge_m_km2 + 0.5 * search.depth / root_km) * (ray.length_km - 2.0 * x_km) -
                  ray.slope_m_km);
  if (at_middle_m + std::abs(m_per_sample) * 0.5 * static_cast<double>(last - first) < 0.0) return;

  if (level > 0) {
    visit(search, level - 1, 2 * node);
    visit(search, level - 1, 2 * node + 1);
    return;
  }
  for (std::size_t sample = first; sample <= last; ++sample) {
    const double from_tx_km = static_cast<double>(sample) * step_km_;
    const double spread_km2 = from_tx_km * (ray.length_km - from_tx_km);
    const double rise_m = ray.rise_m(from_tx_km, heights_m_[sample]);
    if (rise_m * rise_m < search.depth * search.depth * spread_km2) {
      search.best = sample;
      search.depth = std::abs(rise_m) / std::sqrt(spread_km2);
    }
  }
}

}  // namespace guardband::radio::p452
