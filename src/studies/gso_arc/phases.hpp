#pragma once

#include <vector>

#include "studies/gso_arc/scenario.hpp"

namespace guardband::studies::gso_arc {

/// The cell at the few phases that may be its worst, that of the greatest deterministic I/N first.
/// Just the cell itself if the job fixes the phase.
[[nodiscard]] std::vector<Cell> at_likely_worst_phases(const Scenario& scenario, Cell cell);

}  // namespace guardband::studies::gso_arc
