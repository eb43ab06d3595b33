#pragma once

#include <memory>

#include "guardband/core/instruction_set.hpp"
#include "guardband/engine/study.hpp"
#include "guardband/job/section.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// The areas and power limits of a job that has `refine = true`.
[[nodiscard]] std::unique_ptr<engine::Study> refining_study(const job::Section& job,
                                                            Scenario scenario, core::Kernel kernel);

}  // namespace guardband::studies::coordination
