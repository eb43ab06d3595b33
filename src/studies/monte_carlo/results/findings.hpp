#pragma once

#include "guardband/results/findings.hpp"
#include "studies/monte_carlo/results/criteria.hpp"

namespace guardband::studies::monte_carlo {

/// `of_sites` is what contributor_findings gave.
[[nodiscard]] results::Findings gather_findings(const Scenario& scenario,
                                                const std::vector<SubjectCriterion>& criteria,
                                                const Recording& recording, bool keeps_samples,
                                                results::Findings of_sites);

}  // namespace guardband::studies::monte_carlo
