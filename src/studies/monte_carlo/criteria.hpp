#pragma once

#include <string>
#include <vector>

#include "guardband/core/intervals.hpp"
#include "studies/monte_carlo/results/recorder.hpp"

namespace guardband::studies::monte_carlo {

/// A level that one subject's quantity may exceed for no more than a share of the samples.
struct Criterion {
  std::string name;
  Quantity quantity = Quantity::interference;
  std::size_t subject = 0;
  double limit = 0.0;
  double exceeded_pct = 0.0;
};

struct Judgement {
  core::Estimate level;
  core::Estimate margin_db;  ///< The limit less the level.
  std::string verdict;
  bool is_too_short = false;
  /// If undecided: to bound the interval at all, or else about how many to clear the limit.
  double snapshots_needed = 0.0;

  [[nodiscard]] double half_width_db() const {
    return level.high == level.low ? 0.0 : (level.high - level.low) / 2.0;
  }
};

[[nodiscard]] job::Key criteria_key();

/// A criterion that names no victim is given once for each.
[[nodiscard]] std::vector<Criterion> read_criteria(const job::Section& job,
                                                   const Scenario& scenario);

[[nodiscard]] Judgement judge(const Criterion& criterion, const Recording& recording);

}  // namespace guardband::studies::monte_carlo
