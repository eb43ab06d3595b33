#pragma once

// Work goes out in rounds. Rank 0 hands out ranges until the items or the round's time run out;
// every rank keeps what it finds; then the ranks merge in a tree. So the messages of a round are
// tiny, and after it rank 0 knows exactly which items are done, and holds their tallies: all that a
// checkpoint or a stop rule needs. Only the tiles of a regional workload stay where they are.

#include <cstdint>
#include <vector>

#include "engine/case_state.hpp"
#include "engine/monitor.hpp"
#include "guardband/engine/ranks.hpp"
#include "guardband/engine/study.hpp"

namespace guardband::engine {

/// Where one rank's time went.
struct RankTimes {
  double reading_s = 0.0;    ///< Spent reading and checking the job.
  double computing_s = 0.0;  ///< The mean of its threads.
  double waiting_s = 0.0;
  double finishing_s = 0.0;  ///< Spent turning partials into tables.
  double writing_s = 0.0;
  double checkpoints = 0.0;
  double checkpoints_s = 0.0;
  double handing_out_s = 0.0;
  double hand_outs = 0.0;
  double merging_s = 0.0;  ///< Spent merging other ranks' partials.
  double merges = 0.0;
};

/// What one rank works with during a round.
struct RoundContext {
  const Ranks& ranks;
  int threads;
  RankTimes& times;
  Monitor& monitor;
};

struct RoundOutcome {
  std::vector<ItemRange> left;  ///< On rank 0: the items that are not done.
  bool was_stopped = false;
};

/// Evaluates `items` into the tallies, or as many as `duration_s` and a stop request allow. All
/// ranks call it with the same items.
[[nodiscard]] RoundOutcome run_round(const RoundContext& context, const Study& study,
                                     const std::vector<ItemRange>& items, double duration_s,
                                     CaseState& state);

}  // namespace guardband::engine
