#pragma once

#include <string>
#include <vector>

#include "guardband/engine/study.hpp"
#include "scene/judgement.hpp"
#include "studies/monte_carlo/results/recorder.hpp"

namespace guardband::studies::monte_carlo {

/// A criterion as it holds for one subject.
struct SubjectCriterion {
  scene::Criterion criterion;
  std::size_t subject = 0;
  scene::Population population;
};

[[nodiscard]] job::Key criteria_key();

/// A criterion that names no victim is given once for each.
[[nodiscard]] std::vector<SubjectCriterion> read_criteria(const job::Section& job,
                                                          const Scenario& scenario);

/// Each once, in order.
[[nodiscard]] std::vector<std::string> names_of(const std::vector<SubjectCriterion>& criteria);

/// For each of those names, at the subject where it is least.
[[nodiscard]] std::vector<engine::Margin> margins_of(const std::vector<SubjectCriterion>& criteria,
                                                     const Scenario& scenario,
                                                     const Recording& recording);

[[nodiscard]] scene::Judgement judge(const SubjectCriterion& held, const Scenario& scenario,
                                     const Recording& recording);

}  // namespace guardband::studies::monte_carlo
