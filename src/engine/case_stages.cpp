#include "engine/case_stages.hpp"

#include <boost/serialization/vector.hpp>

#include "engine/archive.hpp"
#include "engine/plain_bytes.hpp"

namespace guardband::engine {

Conclusion CaseStages::run(const Study& study, const Concluding& conclude) {
  const std::size_t index = next_++;
  const bool is_finished =
      from_plain_bytes<bool>(ranks_.broadcast(plain_bytes(index < state_.stages.size())));
  if (!is_finished) {
    run_items_(study);
    ranks_.on_leader([&] {
      state_.stages.push_back({state_.done, conclude(state_.partial, state_.done)});
      state_.done = state_.end = 0;
    });
  }
  return from_archive<Conclusion>(
      ranks_.broadcast(ranks_.leads() ? to_archive(state_.stages[index].conclusion) : ""));
}

}  // namespace guardband::engine
