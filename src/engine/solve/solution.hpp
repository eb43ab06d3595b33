#pragma once

#include <string>
#include <vector>

#include "engine/solve/crossings.hpp"
#include "guardband/job/unknown.hpp"
#include "guardband/results/findings.hpp"

namespace guardband::engine {

/// What a search found, and what it was asked.
struct Solution {
  job::Unknown unknown;
  std::vector<std::string> criteria;  ///< As Trial::criterion counts them.
  Crossings crossings{};

  /// The first crossing, or else the trial that comes nearest to one.
  [[nodiscard]] const Trial& chosen() const;

  /// Adds the tables `solution` and `solve_trials`, and puts the answer before the summary.
  void add_to(results::Findings& findings) const;
};

}  // namespace guardband::engine
