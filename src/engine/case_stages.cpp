#include "engine/case_stages.hpp"

#include "engine/decisions.hpp"

namespace guardband::engine {

Conclusion CaseStages::run(const Study& study, const Concluding& conclude) {
  const std::size_t index = next_++;
  if (decide(ranks_, [&] { return index >= state_.stages.size(); })) {
    run_items_(study);
    try {
      const bool is_emptied = decide(ranks_, [&] {
        Partial& partial = state_.tallies.unpacked();
        state_.stages.push_back({state_.done, conclude(partial, state_.done)});
        state_.done = state_.end = 0;
        return partial.is_empty();
      });
      // The tiles that other ranks keep go with the rest.
      if (is_emptied) state_.tallies = {};
    } catch (...) {
      state_.is_spoilt = true;
      throw;
    }
  }
  return decide(ranks_, [&] { return state_.stages[index].conclusion; });
}

}  // namespace guardband::engine
