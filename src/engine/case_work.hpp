#pragma once

#include <functional>

#include "engine/case_state.hpp"
#include "engine/dispatch.hpp"

namespace guardband::engine {

/// What a run decides between the rounds of a case.
struct Pacing {
  std::function<double()> round_duration_s;  ///< Only rank 0's counts.
  std::function<void()> after_round;         ///< All ranks call it, and it may throw on all.
  bool is_slice = false;                     ///< Other shards have the rest of the case's items.
};

/// Brings a case through its stages and to the end of its items. All of the context's ranks call
/// it. A stop throws `Stopped` on all of them, and leaves the state fit for a checkpoint.
void work_through(const RoundContext& context, Study& study, CaseState& state,
                  const Pacing& pacing);

}  // namespace guardband::engine
