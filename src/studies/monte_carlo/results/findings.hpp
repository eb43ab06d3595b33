#pragma once

#include "guardband/results/findings.hpp"
#include "studies/monte_carlo/results/criteria.hpp"

namespace guardband::studies::monte_carlo {

[[nodiscard]] results::Findings gather_findings(const Scenario& scenario,
                                                const std::vector<SubjectCriterion>& criteria,
                                                const Recording& recording, bool keeps_samples);

}  // namespace guardband::studies::monte_carlo
