#include "studies/gso_arc/compass.hpp"

#include <algorithm>
#include <cmath>

namespace guardband::studies::gso_arc {

Compass::Compass(const std::vector<double>& azimuths_deg) {
  for (std::size_t i = 0; i < azimuths_deg.size(); ++i) {
    points_.push_back({azimuths_deg[i] - 360.0 * std::floor(azimuths_deg[i] / 360.0), i});
  }
  std::ranges::stable_sort(points_, {}, &Point::azimuth_deg);
  points_.erase(std::unique(points_.begin(), points_.end(),
                            [](Point a, Point b) { return b.azimuth_deg - a.azimuth_deg < 1e-9; }),
                points_.end());

  std::vector<double> gaps_deg;
  for (std::size_t i = 1; i < points_.size(); ++i) {
    gaps_deg.push_back(points_[i].azimuth_deg - points_[i - 1].azimuth_deg);
  }
  gaps_deg.push_back(points_.front().azimuth_deg + 360.0 - points_.back().azimuth_deg);
  std::vector<double> sorted_deg = gaps_deg;
  std::ranges::sort(sorted_deg);
  const double usual_gap_deg = sorted_deg[(sorted_deg.size() - 1) / 2];
  for (const double gap_deg : gaps_deg) adjoins_next_.push_back(gap_deg < 1.5 * usual_gap_deg);
}

std::vector<AzimuthInterval> Compass::intervals(const std::vector<bool>& marked) const {
  const auto continues = [&](std::size_t i) {
    return marked[points_[i].index] && adjoins_next_[i] &&
           marked[points_[(i + 1) % points_.size()].index];
  };
  std::vector<AzimuthInterval> runs;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    if (!marked[points_[i].index]) continue;
    if (i == 0 || !continues(i - 1)) runs.push_back({points_[i].azimuth_deg, 0.0});
    runs.back().to_deg = points_[i].azimuth_deg;
  }
  if (runs.size() > 1 && continues(points_.size() - 1)) {
    runs.back().to_deg = runs.front().to_deg;
    runs.erase(runs.begin());
  }
  return runs;
}

}  // namespace guardband::studies::gso_arc
