#pragma once

#include "guardband/engine/partial.hpp"
#include "guardband/results/findings.hpp"
#include "studies/coordination/item_order.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// The positions, radials and receivers, in words.
[[nodiscard]] std::string describe_work(const Scenario& scenario);

[[nodiscard]] std::string describe_smooth_earth(const scene::Ground& ground);

[[nodiscard]] results::Findings make_findings(const Scenario& scenario, const ItemOrder& items,
                                              const engine::Partial& partial);

}  // namespace guardband::studies::coordination
