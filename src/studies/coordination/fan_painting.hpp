#pragma once

#include <vector>

#include "guardband/engine/partial.hpp"
#include "studies/coordination/radial_fan.hpp"

namespace guardband::studies::coordination {

/// Adds a fan to the maps of excess and of each criterion's area.
///
/// A cell is in a criterion's area if its centre is within the polygon through the criterion's
/// reach on each radial. Its excess is the worst on the nearest radial within half a cell of its
/// distance. `half` is what a sampling of twice the spacing has in place of the fan, if anything.
void paint_fan(const Scenario& scenario, const RadialFan& fan, const std::vector<Spoke>& half,
               engine::Partial& partial);

}  // namespace guardband::studies::coordination
