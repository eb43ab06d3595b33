#pragma once

#include <optional>
#include <span>
#include <vector>

#include "guardband/engine/partial.hpp"
#include "guardband/results/findings.hpp"
#include "studies/monte_carlo/contributors/remedies.hpp"
#include "studies/monte_carlo/results/criteria.hpp"
#include "studies/monte_carlo/scenario.hpp"

namespace guardband::studies::monte_carlo {

/// The tables `contributors` and `remedies`, and their lines of the summary. `remedies` is absent
/// unless they were sought.
[[nodiscard]] results::Findings contributor_findings(
    const Scenario& scenario, std::span<const SubjectCriterion> criteria,
    const engine::Partial& partial, const std::optional<std::vector<Remedy>>& remedies);

}  // namespace guardband::studies::monte_carlo
