#pragma once

// The painted tiles become areas and maps. That goes tile by tile, wherever a tile is kept.

#include <vector>

#include "guardband/engine/study.hpp"
#include "studies/coordination/area_census.hpp"

namespace guardband::studies::coordination {

[[nodiscard]] engine::Survey make_survey(const Scenario& scenario);

struct SurveyFindings {
  std::vector<CoordinationArea> areas{};  ///< By criterion.
  CoveredArea region{};
  std::vector<results::Map> maps;  ///< They refer to the partial.
};

/// Adds up the survey's records. A program that calls `Study::finish` without the engine has none,
/// so its tiles are then surveyed first.
[[nodiscard]] SurveyFindings conclude_survey(const Scenario& scenario,
                                             const engine::Partial& partial);

}  // namespace guardband::studies::coordination
