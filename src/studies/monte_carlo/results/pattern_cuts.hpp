#pragma once

#include "guardband/results/table.hpp"
#include "studies/monte_carlo/scenario.hpp"

namespace guardband::studies::monte_carlo {

/// The horizontal and vertical cuts of every antenna in the job; an array's beam is not steered.
[[nodiscard]] results::Table pattern_cuts_table(const Scenario& scenario);

}  // namespace guardband::studies::monte_carlo
