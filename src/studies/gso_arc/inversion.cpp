#include "studies/gso_arc/inversion.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace guardband::studies::gso_arc {

Tail Inversion::upper_tail(double threshold) {
  if (threshold >= aggregate_.maximum()) return {0.0, 0.0};
  if (threshold <= aggregate_.origin(Side::lower)) return {1.0, 0.0};

  const Side side = threshold < aggregate_.mean() ? Side::lower : Side::upper;
  std::optional<Tail> tail;
  if (line_ && line_->side() == side) tail = line_->tail(threshold, line_->size() + 1);
  // The second depth is for very skewed gains, whose tail lies far below its Chernoff bound.
  for (const double aliasing_depth : {18.0, 32.0}) {
    constexpr std::size_t max_samples = 1U << 21U;
    if (tail) break;
    tail = line_.emplace(aggregate_, side, threshold, aliasing_depth).tail(threshold, max_samples);
  }
  if (!tail)
    throw std::runtime_error("the inversion for the exceedance probability did not converge");
  if (side == Side::lower) tail->probability = 1.0 - tail->probability;
  return *tail;
}

double Inversion::level_exceeded(double probability) {
  double low = aggregate_.origin(Side::lower);
  if (low >= aggregate_.maximum()) return low;  // nothing is random
  double high = std::min(chernoff_level(aggregate_, probability), aggregate_.maximum());

  // Newton's method on the logarithm of the tail, which is nearly straight, inside a bracket.
  double level = high;
  while (high - low > 1e-14 * high) {
    const Tail tail = upper_tail(level);
    const double excess = std::log(tail.probability / probability);
    if (std::abs(excess) < 0.1 * SaddleLine::relative_tolerance) break;
    (excess > 0.0 ? low : high) = level;
    const double next = level + excess * tail.probability / tail.density;
    level = next > low && next < high ? next : 0.5 * (low + high);
  }
  return level;
}

}  // namespace guardband::studies::gso_arc
