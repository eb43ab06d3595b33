#include "guardband/engine/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "engine/case_work.hpp"
#include "engine/dealing.hpp"
#include "engine/decisions.hpp"
#include "engine/instruction_sets.hpp"
#include "engine/launcher.hpp"
#include "engine/output.hpp"
#include "engine/plan.hpp"
#include "engine/stopped.hpp"
#include "engine/tile_owners.hpp"
#include "guardband/core/lists.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/results/staged_file.hpp"

namespace guardband::engine {
namespace {

/// Such tasks would each do the whole job. Shards of different numbers are meant to run apart.
void refuse_unconnected_tasks(const Ranks& ranks) {
  const int task_count = launch_of_process().task_count;
  if (ranks.size() > 1 || task_count <= 1) return;
  throw core::InputError(fmt::format(
      "{} tasks were started without MPI between them, and each would do the whole job; "
      "use srun --mpi=pmix, or the mpirun that Guardband was built with. For tasks that each have "
      "a job of their own, unset PMI_SIZE and SLURM_STEP_NUM_TASKS",
      task_count));
}

/// The caller's own, but a scratch file that fails stops the run too.
Callbacks watching_scratch(Callbacks callbacks) {
  forget_scratch_failure();
  callbacks.should_stop = [callers = callbacks.should_stop] {
    report_scratch_failure();
    return callers && callers();
  };
  return callbacks;
}

/// One run of a job. Rank 0 holds its counts; the other ranks follow what it decides.
class Run {
 public:
  Run(const Ranks& ranks, const RunOptions& options, const Callbacks& callbacks)
      : ranks_(ranks),
        options_(options),
        callbacks_(callbacks),
        checkpoint_(checkpoint_path(options.result)),
        monitor_(watching_scratch(callbacks), ranks.leads() && !options.is_quiet) {}

  Ending execute(const job::Job& job, const StudyReader& reader) {
    if (!options_.shard) refuse_unconnected_tasks(ranks_);
    try {
      if (!read_and_plan(job, reader)) {
        warn_of_result();
        return Ending::was_finished_before;
      }
      run_cases();
      write_result();
    } catch (const Stopped&) {
      output_.reset();  // Its space may be needed.
      if (has_begun_) save_checkpoint();
      ranks_.together([&] { monitor_.rethrow(); });
      return Ending::stopped_with_checkpoint;
    } catch (...) {
      output_.reset();
      rescue_work();
      throw;
    }
    ranks_.on_leader([&] { std::filesystem::remove(checkpoint_); });
    warn_of_result();
    return Ending::finished;
  }

 private:
  [[nodiscard]] RoundContext context() { return {ranks_, cores_.threads, times_, monitor_}; }

  /// Passes on those warnings of the written result that the caller has not had yet.
  void warn_of_result() const {
    ranks_.on_leader([&] {
      if (!callbacks_.on_warning) return;
      for (const std::string& warning : results::ResultFile(options_.result).run().warnings) {
        if (std::ranges::count(first_warnings_, warning) == 0) callbacks_.on_warning(warning);
      }
    });
  }

  /// False if an earlier run has already finished the job.
  bool read_and_plan(const job::Job& job, const StudyReader& reader) {
    std::optional<EarlierWork> earlier;
    InstructionSetWish wish{options_.instruction_set};
    ranks_.on_leader([&] {
      for (const std::filesystem::path& path : {options_.result, checkpoint_})
        const results::StagedFile proof_that_it_can_be_written(path);
      std::ignore = std::filesystem::exists(checkpoint_);  // Throws if its name is too long.
      earlier = find_earlier_work(options_);
      if (earlier && wish.name.empty())
        wish = {earlier->state.identity.instruction_set, earlier->source};
    });
    const InstructionSetChoice set = agree_on_instruction_set(ranks_, wish, options_.check_kernels);
    cases_.emplace(job, reader, options_.kernel, ranks_, [&] { monitor_.heed_stop(); });
    times_.reading_s = stopwatch_.elapsed_s();
    cores_ = allocate_threads(ranks_, options_.threads);
    state_ = fresh_state(*cases_, options_.shard);
    state_.identity = identity_of(ranks_, *cases_, options_.kernel, set.name);
    report_.emplace(*cases_).add_warnings(set.warnings);

    const bool is_finished = decide(ranks_, [&] {
      if (!earlier) return false;
      const bool is_result = earlier->source == options_.result;
      const TakeOver taken = take_over(std::move(*earlier), *cases_, state_);
      report_->add_warnings(taken.warnings);
      return taken.is_unchanged && is_result;
    });
    elapsed_before_s_ = state_.elapsed_s;
    saved_items_ = items_done();
    ranks_.together([&] {
      if (callbacks_.on_job_read) callbacks_.on_job_read();
    });
    if (!is_finished) open_output();
    ranks_.on_leader([&] { give_first_warnings(); });
    return !is_finished;
  }

  void open_output() {
    output_.emplace(ranks_, options_.result);
    // Below this, rank 0 appends the tiles sooner than the ranks can agree on their places.
    constexpr double worth_parallel_mb = 2000.0;
    double maps_mb = 0.0;
    for (const Workload& workload : cases_->workloads()) maps_mb += workload.maps_mb;
    const bool is_wanted = options_.writing == Writing::automatic
                               ? maps_mb > worth_parallel_mb
                               : options_.writing == Writing::parallel;
    if (is_wanted && ranks_.size() > 1 && !options_.shard) output_->prefer_parallel();
  }

  void give_first_warnings() {
    std::vector<std::string>& warnings = first_warnings_ = report_->record(state_).warnings;
    if (output_) core::add_new(warnings, output_->warnings());
    if (!options_.resumes && std::filesystem::exists(checkpoint_)) {
      warnings.push_back(
          fmt::format("{} will be replaced; --resume would go on from it", checkpoint_.string()));
    }
    if (options_.on_start) options_.on_start(warnings);
    if (callbacks_.on_warning) std::ranges::for_each(warnings, std::cref(callbacks_.on_warning));
  }

  [[nodiscard]] std::uint64_t items_done() const {
    std::uint64_t done = 0;
    for (const CaseState& one : state_.cases) done += one.items_done();
    return done;
  }

  template <class Test>
  [[nodiscard]] std::vector<std::size_t> own_cases_where(const Test& test) const {
    return decide(ranks_, [&] {
      std::vector<std::size_t> indices;
      for (std::size_t index = 0; index < state_.cases.size(); ++index) {
        const CaseState& one = state_.cases[index];
        const bool is_of_other_shards = options_.shard && !is_slice() && one.items_in_all() == 0;
        if (!is_of_other_shards && test(one)) indices.push_back(index);
      }
      return indices;
    });
  }

  [[nodiscard]] bool is_slice() const {
    return options_.shard && !options_.shard->takes_whole_cases;
  }

  void run_cases() {
    std::uint64_t total = 0;
    for (const CaseState& one : state_.cases) total += one.items_in_all();
    has_begun_ = true;
    monitor_.start({cases_->workloads().front().item_noun, items_done(), total, items_done()});

    std::vector<std::size_t> left = own_cases_where([](const CaseState& /*one*/) { return true; });
    std::vector<std::size_t> fresh =
        own_cases_where([](const CaseState& one) { return !one.has_begun(); });
    std::erase_if(fresh, [&](std::size_t index) { return !tallies_key(index).empty(); });
    if (!is_worth_dealing(fresh.size(), ranks_.size())) fresh.clear();
    const Sweep sweep{*cases_, state_, options_.shard ? nullptr : &*report_, is_slice()};
    while (!fresh.empty()) {
      DealOutcome dealt = deal_cases(context(), sweep, fresh, time_to_checkpoint_s());
      std::ranges::sort(dealt.finished);
      std::erase_if(left, [&](std::size_t index) {
        return std::ranges::binary_search(dealt.finished, index);
      });
      fresh = std::move(dealt.untouched);
      save_checkpoint_after(options_.checkpoint_every_s);
    }

    std::unique_ptr<Study> study;
    for (const std::size_t index : left) {
      // The last study goes only once the next is built, so that the two share their terrain.
      ranks_.together([&] {
        monitor_.heed_stop();
        study = cases_->take_study(index);
      });
      share_case(*study, index, index == left.back());
    }
  }

  [[nodiscard]] const std::string& tallies_key(std::size_t index) const {
    return cases_->workloads()[index].tallies_key;
  }

  /// Gives a case the work of the first that has its key.
  void copy_work_of_twin(std::size_t index) {
    if (tallies_key(index).empty()) return;
    const auto [first, is_first] = first_with_key_.try_emplace(tallies_key(index), index);
    if (is_first) return;
    const CaseState& twin = state_.cases[first->second];
    monitor_.advance(twin.items_done() -
                     std::min(state_.cases[index].items_done(), twin.items_done()));
    state_.cases[index] = {twin, twin.tallies.copy()};
  }

  void share_case(Study& study, std::size_t index, bool is_last) {
    copy_work_of_twin(index);
    CaseState& state = state_.cases[index];
    in_hand_ = index;
    work_through(context(), study, state,
                 {[&] { return time_to_checkpoint_s(); },
                  [&] { save_checkpoint_after(options_.checkpoint_every_s); }, is_slice()});
    if (is_last) save_checkpoint_before_finish();
    if (!options_.shard) {
      results::Findings findings = finish_case(context(), study, index, state, report_->chunks());
      ranks_.on_leader([&] { report_->add_case(index, std::move(findings), state.items_done()); });
    } else {
      merge_tiles_in_hand();
    }
    in_hand_.reset();
    if (!is_last) ranks_.together([&] { state.tallies.put_aside(); });
  }

  void write_result() {
    // An error in the last call of a callback came too late to stop a round.
    ranks_.together([&] { monitor_.rethrow(); });
    // A parallel write can end all ranks at once.
    if (output_->is_parallel()) {
      save_checkpoint();
    } else {
      save_checkpoint_before_finish();
    }
    state_.elapsed_s = elapsed_before_s_ + stopwatch_.elapsed_s();
    const bool can_go_on = options_.shard || !cases_->extension_key().empty();
    output_->write(context(), *report_, state_, can_go_on, cores_);
  }

  [[nodiscard]] double time_to_checkpoint_s() const {
    return options_.checkpoint_every_s - since_checkpoint_.elapsed_s();
  }

  [[nodiscard]] bool has_unsaved_work() const { return items_done() != saved_items_; }

  void save_checkpoint_after(double interval_s) {
    if (decide(ranks_,
               [&] { return since_checkpoint_.elapsed_s() >= interval_s && has_unsaved_work(); }))
      save_checkpoint();
  }

  /// Finishing takes the most memory, and a process that is killed for that can save nothing.
  /// Less work than this is sooner done again than saved each time.
  void save_checkpoint_before_finish() { save_checkpoint_after(0.1 * options_.checkpoint_every_s); }

  /// So that what is saved has each tile once.
  void merge_tiles_in_hand() {
    if (in_hand_ && ranks_.size() > 1 && cases_->workloads()[*in_hand_].is_regional)
      send_tiles_to_owners(ranks_, state_.cases[*in_hand_].tallies.unpacked());
  }

  void save_checkpoint() {
    const Stopwatch stopwatch;
    state_.elapsed_s = elapsed_before_s_ + stopwatch_.elapsed_s();
    merge_tiles_in_hand();
    write_checkpoint(ranks_, state_, checkpoint_);
    saved_items_ = items_done();
    times_.checkpoints += 1.0;
    times_.checkpoints_s += stopwatch.elapsed_s();
    since_checkpoint_ = {};
  }

  /// Tries to save finished work that will not reach the result.
  void rescue_work() {
    try {
      const bool is_sound = std::ranges::none_of(state_.cases, &CaseState::is_spoilt);
      if (has_begun_ && ranks_.common_bits(is_sound ? 1 : 0) == 1) save_checkpoint_after(0.0);
    } catch (const std::exception&) {
      // The first failure is the one to report, and the last checkpoint is still whole.
    }
  }

  const Ranks& ranks_;
  const RunOptions& options_;
  const Callbacks& callbacks_;
  std::filesystem::path checkpoint_;
  Monitor monitor_;
  std::optional<Cases> cases_;
  ThreadAllocation cores_;
  RunState state_;
  std::optional<Report> report_;
  std::optional<Output> output_;
  std::vector<std::string> first_warnings_;  ///< Those given before the work started.
  bool has_begun_ = false;
  std::optional<std::size_t> in_hand_;  ///< The case that all ranks share just now.
  std::map<std::string, std::size_t> first_with_key_;
  std::uint64_t saved_items_ = 0;
  RankTimes times_;
  double elapsed_before_s_ = 0.0;
  Stopwatch stopwatch_;
  Stopwatch since_checkpoint_;
};

}  // namespace

std::filesystem::path checkpoint_path(const std::filesystem::path& result) {
  return result.string() + ".checkpoint";
}

Ending run_with_callbacks(const Ranks& ranks, const job::Job& job, const StudyReader& reader,
                          const RunOptions& options, const Callbacks& callbacks) {
  const core::InputScope inputs(core::InputScope::Outer::included);
  return Run(ranks, options, callbacks).execute(job, reader);
}

}  // namespace guardband::engine
