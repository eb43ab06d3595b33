#pragma once

// The two ways to an answer with fewer snapshots. docs/methods/monte-carlo.md describes them.

#include <string>

#include "studies/monte_carlo/scenario.hpp"

namespace guardband::studies::monte_carlo {

/// `method` and `stratify_time`.
[[nodiscard]] job::Keys sampling_keys();

/// Thins the scenario's network, or stratifies its share of time, where the job has that.
void choose_sampling(const job::Section& job, Scenario& scenario);

/// It is the same for all cases that thin their networks to the same one. The job must have been
/// read.
[[nodiscard]] std::string thin_run_key(const job::Section& job, const Scenario& scenario);

}  // namespace guardband::studies::monte_carlo
