#pragma once

#include <string>
#include <vector>

#include "engine/cores.hpp"
#include "engine/dispatch.hpp"
#include "guardband/results/table.hpp"

namespace guardband::engine {

/// The table `timings`, which only rank 0 gets. All ranks call it.
[[nodiscard]] results::Table gather_timings(const Ranks& ranks, const RankTimes& own_times,
                                            const ThreadAllocation& cores);

void warn_of_idle_ranks(const results::Table& timings, std::vector<std::string>& warnings);

}  // namespace guardband::engine
