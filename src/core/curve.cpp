#include "guardband/core/curve.hpp"

#include <algorithm>

#include "guardband/core/units.hpp"

namespace guardband::core {
namespace {

double level_between_db(Curve::Point before, Curve::Point after, double x) {
  return std::lerp(before.level_db, after.level_db, (x - before.x) / (after.x - before.x));
}

/// The mean power ratio of a stretch that is straight in decibels.
double mean_ratio(double from_level_db, double to_level_db) {
  const double nepers = std::abs(to_level_db - from_level_db) * (std::numbers::ln10 / 10.0);
  const double highest = from_db(std::max(from_level_db, to_level_db));
  return nepers == 0.0 ? highest : highest * -std::expm1(-nepers) / nepers;
}

}  // namespace

double Curve::level_db(double x) const {
  const auto after = std::ranges::upper_bound(points_, x, {}, &Point::x);
  if (after == points_.begin()) return points_.front().level_db;
  if (after == points_.end()) return points_.back().level_db;
  return level_between_db(*(after - 1), *after, x);
}

double Curve::integral(double from, double to) const {
  double sum = 0.0;
  auto after = std::ranges::upper_bound(points_, from, {}, &Point::x);
  for (; after != points_.end() && from < to; ++after) {
    const double end = std::min(after->x, to);
    if (end <= from) continue;
    sum += (end - from) * (after == points_.begin()
                               ? from_db(after->level_db)
                               : mean_ratio(level_between_db(*(after - 1), *after, from),
                                            level_between_db(*(after - 1), *after, end)));
    from = end;
  }
  return from < to ? sum + (to - from) * from_db(points_.back().level_db) : sum;
}

}  // namespace guardband::core
