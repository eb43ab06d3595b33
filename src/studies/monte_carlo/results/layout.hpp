#pragma once

#include "guardband/results/table.hpp"
#include "studies/monte_carlo/scenario.hpp"

namespace guardband::studies::monte_carlo {

/// The stations and the users of the first snapshot, and what else is on the ground. Of real sites
/// it has the idle ones too.
[[nodiscard]] results::Table layout_table(const Scenario& scenario);

/// Each real site as it was read, in the order of its list.
[[nodiscard]] results::Table sites_table(const Scenario& scenario);

}  // namespace guardband::studies::monte_carlo
