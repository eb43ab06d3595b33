#pragma once

// Where a margin changes its sign, as one key varies.

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "guardband/engine/study.hpp"
#include "guardband/job/unknown.hpp"

namespace guardband::engine {

/// The least margin at one value of the key.
struct Trial {
  double value = 0.0;
  Margin margin;
  std::size_t criterion = 0;  ///< Which has that margin.

  [[nodiscard]] bool is_met() const { return margin.db.value >= 0.0; }
};

struct Crossing {
  Trial just_met;
  bool is_met_above = false;
  // The nearest trials whose whole interval lies on one side, if the range has any.
  std::optional<Trial> surely_met{};
  std::optional<Trial> surely_exceeded{};
};

struct Crossings {
  std::vector<Trial> trials;  ///< By rising value.
  std::size_t count = 0;      ///< How many the scan found.
  /// The first few, from the end of the range at which the criterion is met.
  std::vector<Crossing> narrowed{};
  /// Whether the scan's margins both rise and fall by more than their intervals.
  bool is_uneven = false;
};

/// Scans the range, and narrows each change of sign.
[[nodiscard]] Crossings find_crossings(const job::Unknown& unknown,
                                       const std::function<Trial(double value)>& try_value);

}  // namespace guardband::engine
