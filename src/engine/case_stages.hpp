#pragma once

#include <cstddef>
#include <functional>
#include <utility>

#include "engine/case_state.hpp"
#include "guardband/engine/ranks.hpp"
#include "guardband/engine/study.hpp"

namespace guardband::engine {

/// The stages of one case, whose state rank 0 holds.
class CaseStages final : public Stages {
 public:
  /// `run_items` brings the state to the end of a study's items.
  CaseStages(const Ranks& ranks, CaseState& state, std::function<void(const Study&)> run_items)
      : ranks_(ranks), state_(state), run_items_(std::move(run_items)) {}

  Conclusion run(const Study& study, const Concluding& conclude) override;
  void on_all_ranks(const std::function<void()>& step) override { ranks_.together(step); }

 private:
  const Ranks& ranks_;
  CaseState& state_;
  std::function<void(const Study&)> run_items_;
  std::size_t next_ = 0;
};

}  // namespace guardband::engine
