#pragma once

#include "guardband/core/instruction_set.hpp"
#include "guardband/engine/study.hpp"
#include "studies/monte_carlo/results/recorder.hpp"
#include "studies/monte_carlo/scenario.hpp"

namespace guardband::studies::monte_carlo {

/// Only the scalar kernel fills a recorder's trace.
void run_snapshots(const Scenario& scenario, engine::ItemRange snapshots, core::Kernel kernel,
                   Recorder& recorder);

/// The stations that a thread holds at once, and the users that it draws for each.
[[nodiscard]] std::size_t block_capacity(const Scenario& scenario);
[[nodiscard]] std::size_t users_drawn(const Scenario& scenario);

}  // namespace guardband::studies::monte_carlo
