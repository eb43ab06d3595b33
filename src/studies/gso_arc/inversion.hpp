#pragma once

#include <optional>

#include "studies/gso_arc/aggregate.hpp"
#include "studies/gso_arc/saddle_line.hpp"

namespace guardband::studies::gso_arc {

/// The distribution of a sum of `Terms`, with relative accuracy however far out in the tail.
/// It keeps its last line, so a question near the previous one costs little.
class Inversion {
 public:
  explicit Inversion(const Terms& terms) : aggregate_(terms) {}
  Inversion(const Inversion&) = delete;
  Inversion(Inversion&&) = delete;
  Inversion& operator=(const Inversion&) = delete;
  Inversion& operator=(Inversion&&) = delete;
  ~Inversion() = default;

  /// P(sum > threshold).
  [[nodiscard]] double exceedance(double threshold) { return upper_tail(threshold).probability; }
  /// The level that the sum exceeds with `probability`, which lies strictly between 0 and 1.
  [[nodiscard]] double level_exceeded(double probability);

 private:
  [[nodiscard]] Tail upper_tail(double threshold);

  Aggregate aggregate_;
  std::optional<SaddleLine> line_;  // points into aggregate_
};

}  // namespace guardband::studies::gso_arc
