#pragma once

// A sweep of many short cases goes out as whole cases, each of which one rank reads, runs and
// finishes by itself. One that turns out long comes back unfinished, for all ranks to share.

#include <cstddef>
#include <vector>

#include "engine/checkpoint.hpp"
#include "engine/dispatch.hpp"
#include "engine/report.hpp"

namespace guardband::engine {

/// What the cases of a run are taken from and put into.
struct Sweep {
  Cases& cases;
  RunState& state;
  Report* report;  ///< A shard has none.
  bool is_slice;   ///< Other shards have the rest of each case's items.
};

struct DealOutcome {
  std::vector<std::size_t> finished;
  std::vector<std::size_t> untouched;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& finished& untouched;
  }
};

[[nodiscard]] bool is_worth_dealing(std::size_t case_count, int rank_count);

/// Deals out cases that have not begun, for about `duration_s`. All ranks call it alike. A stop or
/// an error is thrown on all of them, and leaves the state fit for a checkpoint.
[[nodiscard]] DealOutcome deal_cases(const RoundContext& context, const Sweep& sweep,
                                     const std::vector<std::size_t>& indices, double duration_s);

}  // namespace guardband::engine
