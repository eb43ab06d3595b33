#pragma once

#include <vector>

#include "guardband/job/section.hpp"

namespace guardband::scene {

/// The IMT networks of ITU-R Working Party 5D. Their keys are dotted from the top of a job.
[[nodiscard]] std::vector<job::NamedPreset> network_presets();

/// Fills in what `network.preset` gives, if the job has it. Call it before any table is read.
void apply_network_preset(const job::Section& job);

}  // namespace guardband::scene
