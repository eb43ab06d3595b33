#pragma once

#include "guardband/engine/partial.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// `areas` for each criterion and `margin`, which refer to the partial; and, in coarser cells for
/// pictures, `service_distance` and, over terrain, `relief`.
[[nodiscard]] std::vector<results::Map> make_maps(const Scenario& scenario,
                                                  const engine::Partial& partial);

}  // namespace guardband::studies::coordination
