#include "engine/case_work.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "engine/case_stages.hpp"
#include "engine/decisions.hpp"
#include "engine/stopped.hpp"

namespace guardband::engine {
namespace {

/// The items up to the next check of the stop rule; none if the case is finished.
std::vector<ItemRange> next_items(const Study& study, CaseState& state) {
  const bool is_at_check = state.done > 0 && study.next_stop_check(state.done - 1) == state.done;
  if (is_at_check && study.has_enough(state.tallies.unpacked())) return {};
  return state.items_left(std::min(state.end, study.next_stop_check(state.done)));
}

void run_items(const RoundContext& context, const Study& study, CaseState& state,
               const Pacing& pacing) {
  while (true) {
    const auto items = decide(context.ranks, [&] { return next_items(study, state); });
    if (items.empty()) break;
    const std::uint64_t until = std::min(state.end, study.next_stop_check(state.done));
    const RoundOutcome outcome = run_round(context, study, items, pacing.round_duration_s(), state);
    if (context.ranks.leads()) state.leave(outcome.left, until);
    if (outcome.was_stopped) throw Stopped();
    pacing.after_round();
  }
  context.monitor.revise_total(state.end, state.done);
}

}  // namespace

void work_through(const RoundContext& context, Study& study, CaseState& state,
                  const Pacing& pacing) {
  const bool has_stages = study.workload().has_stages;
  if (pacing.is_slice && has_stages) {
    throw core::InputError(
        "[solve], refine and find_remedy need all the items of a case in one run; use --shard-by "
        "cases");
  }
  if (pacing.is_slice && study.next_stop_check(0) != Study::never) {
    throw core::InputError(
        "a stop rule needs all the items of a case in one run; use --shard-by cases, or no stop "
        "rule");
  }
  context.ranks.together([&] { std::ignore = state.tallies.unpacked(); });
  if (!has_stages) return run_items(context, study, state, pacing);

  const auto run_stage = [&](const Study& stage) {
    const std::uint64_t count = stage.workload().item_count;
    context.monitor.revise_total(std::exchange(state.end, count), count);
    run_items(context, stage, state, pacing);
  };
  CaseStages stages(context.ranks, state, run_stage);
  study.prepare(stages, Purpose::findings);
  run_stage(study);
}

}  // namespace guardband::engine
