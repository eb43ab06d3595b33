#pragma once

// Which sites to switch off, or how far to cut their power, so that every victim's criteria are
// met.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "guardband/core/intervals.hpp"
#include "guardband/core/lookup.hpp"
#include "guardband/engine/study.hpp"
#include "studies/monte_carlo/results/criteria.hpp"
#include "studies/monte_carlo/scenario.hpp"

namespace guardband::studies::monte_carlo {

struct Remedy {
  std::vector<std::size_t> sites;
  double cut_db = 0.0;         ///< Infinite if they are switched off.
  core::Estimate margin_db{};  ///< The least of any victim's, in a whole run with the remedy.
};

/// The job once more, but for this.
struct Rerun {
  std::uint64_t snapshots = 0;
  core::Numbers cuts_db;
  bool keeps_exceedances = false;
};

using RunAgain = std::function<engine::Conclusion(const Rerun&, const engine::Stages::Concluding&)>;

[[nodiscard]] core::Estimate least_victim_margin_db(const Scenario& scenario,
                                                    std::span<const SubjectCriterion> criteria,
                                                    const engine::Partial& partial);

/// Switching some sites off, cutting the power of those, and cutting that of all. None if the
/// criteria are met as it is.
[[nodiscard]] std::vector<Remedy> find_remedies(const Scenario& scenario,
                                                std::span<const SubjectCriterion> criteria,
                                                std::uint64_t snapshots, const RunAgain& run_again);

}  // namespace guardband::studies::monte_carlo
