#pragma once

#include <optional>
#include <vector>

#include "guardband/engine/partial.hpp"
#include "guardband/engine/study.hpp"
#include "guardband/results/findings.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// The positions, radials and receivers, in words.
[[nodiscard]] std::string describe_work(const Scenario& scenario);

[[nodiscard]] std::string describe_smooth_earth(const scene::Ground& ground);

/// Which radials a run has swept.
struct Sampling {
  std::size_t radial_count = 0;
  std::optional<results::Table> contours{};
  /// Of a run that refines: each area's error as a share of it, and a line on what was added.
  std::vector<double> error_shares{};
  std::string refinement{};
};

[[nodiscard]] results::Findings make_findings(const Scenario& scenario, Sampling sampling,
                                              const engine::Partial& partial);

/// For each criterion, the least among the receivers beyond the greatest fixed distance.
[[nodiscard]] std::vector<engine::Margin> margins_outside(const Scenario& scenario,
                                                          const engine::Partial& partial);

/// For items that are sectors of at most `radials.per_block` radials.
[[nodiscard]] engine::Workload sector_workload(const Scenario& scenario, std::uint64_t item_count);

}  // namespace guardband::studies::coordination
