#include "guardband/engine/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <utility>

#include "engine/case_stages.hpp"
#include "engine/plain_bytes.hpp"
#include "engine/report.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/results/staged_file.hpp"

namespace guardband::engine {
namespace {

std::string shard_name(const std::optional<Shard>& shard) {
  if (!shard) return "";
  return fmt::format("{}/{} by {}", shard->number, shard->count,
                     shard->takes_whole_cases ? "cases" : "items");
}

ItemRange items_of_shard(std::uint64_t item_count, std::size_t case_index,
                         const std::optional<Shard>& shard) {
  if (!shard) return {0, item_count};
  if (shard->takes_whole_cases)
    return {0, case_index % shard->count + 1 == shard->number ? item_count : 0};
  const auto boundary = [&](std::uint64_t number) {
    return item_count / shard->count * number + item_count % shard->count * number / shard->count;
  };
  return {boundary(shard->number - 1), boundary(shard->number)};
}

/// Leaves a study's stages, on all ranks at once, when the caller stops the run.
struct StoppedInStage : std::exception {};

/// One run of a job. Rank 0 holds its state; the other ranks follow what it broadcasts.
class Run {
 public:
  Run(const Ranks& ranks, const RunOptions& options, const Callbacks& callbacks)
      : ranks_(ranks),
        options_(options),
        callbacks_(callbacks),
        checkpoint_(checkpoint_path(options.result)) {}

  Ending execute(const job::Job& job, const StudyReader& reader) {
    ranks_.on_leader([&] { look_at_earlier_work(); });
    const std::string instruction_set = agree_on_instruction_set(
        ranks_, earlier_ ? earlier_->identity.instruction_set : "", earlier_source_);
    ranks_.together([&] { cases_.emplace(job, reader, options_.kernel); });
    cores_ = allocate_threads(ranks_, options_.threads);
    if (decide([&] { return plan(instruction_set); })) {
      warn_of_result();
      return Ending::was_finished_before;
    }

    Report report(*cases_);
    report.add_warnings(revision_warnings_);
    if (!run_cases(report)) return Ending::stopped_with_checkpoint;
    try {
      state_.elapsed_s = elapsed_before_s_ + stopwatch_.elapsed_s();
      report.write(ranks_, options_.result, state_, cores_, times_);
    } catch (const std::exception&) {
      rescue_work();
      throw;
    }
    ranks_.on_leader([&] { std::filesystem::remove(checkpoint_); });
    warn_of_result();
    return Ending::finished;
  }

 private:
  /// Rank 0 answers the question, and every rank gets the answer.
  template <class Question>
  std::invoke_result_t<Question> decide(const Question& question) const {
    std::invoke_result_t<Question> answer{};
    ranks_.on_leader([&] { answer = question(); });
    return from_plain_bytes<decltype(answer)>(ranks_.broadcast(plain_bytes(answer)));
  }

  /// Passes on those warnings of the written result that the caller has not had yet.
  void warn_of_result() const {
    ranks_.on_leader([&] {
      if (!callbacks_.on_warning) return;
      for (const std::string& warning : results::ResultFile(options_.result).run().warnings) {
        if (std::ranges::count(first_warnings_, warning) == 0) callbacks_.on_warning(warning);
      }
    });
  }

  void look_at_earlier_work() {
    const results::StagedFile proof_that_it_can_be_written(options_.result);
    if (!options_.resumes) return;
    if (std::filesystem::exists(checkpoint_)) {
      std::ifstream in(checkpoint_, std::ios::binary);
      earlier_ = read_state(in, earlier_source_ = checkpoint_);
    } else if (std::filesystem::exists(options_.result)) {
      earlier_ = read_state_of_result(earlier_source_ = options_.result);
    }
  }

  /// Sets out the items of each case. True if an earlier run has already finished them.
  bool plan(const std::string& instruction_set) {
    state_ = {identity_of(*cases_, options_.kernel, instruction_set), shard_name(options_.shard)};
    state_.assumptions = cases_->job().assumptions();
    for (const Workload& workload : cases_->workloads()) {
      const ItemRange items =
          items_of_shard(workload.item_count, state_.cases.size(), options_.shard);
      state_.cases.push_back({items.first, items.first, items.end});
    }
    const bool is_unchanged = earlier_ && take_over(*earlier_);
    earlier_.reset();
    const bool is_finished = is_unchanged && earlier_source_ == options_.result;

    std::vector<std::string>& warnings = first_warnings_ = cases_->job().warnings();
    warnings.insert(warnings.end(), revision_warnings_.begin(), revision_warnings_.end());
    if (!options_.resumes && std::filesystem::exists(checkpoint_)) {
      warnings.push_back(
          fmt::format("{} will be replaced; --resume would go on from it", checkpoint_.string()));
    }
    if (options_.on_start) options_.on_start(warnings);
    if (callbacks_.on_warning) std::ranges::for_each(warnings, std::cref(callbacks_.on_warning));
    return is_finished;
  }

  /// Adopts the work of an earlier run. True if that run had the same items to do.
  bool take_over(RunState& earlier) {
    const Workload& workload = cases_->workloads().front();
    auto [differences, warnings] = compare(earlier.identity, earlier_source_, state_.identity,
                                           *cases_, options_.shard ? "" : cases_->extension_key());
    std::vector<std::string> changes;
    changes.reserve(differences.size());
    for (const Difference& difference : differences) changes.push_back(difference.sentence());
    if (earlier.shard != state_.shard)
      changes.push_back(
          fmt::format("--shard was \"{}\", and is now \"{}\"", earlier.shard, state_.shard));
    if (changes.empty() && earlier.cases.size() != state_.cases.size())
      changes.emplace_back("the count of cases");
    for (std::size_t i = 0; i < earlier.cases.size() && changes.empty(); ++i) {
      if (cases_->workloads()[i].has_stages) state_.cases[i].end = earlier.cases[i].end;
      if (earlier.cases[i].done <= state_.cases[i].end) continue;
      changes.push_back(fmt::format("it already has {} {}s, more than the {} asked for",
                                    earlier.cases[i].done, workload.item_noun,
                                    state_.cases[i].end));
    }
    if (!changes.empty()) {
      throw core::InputError(
          {earlier_source_},
          fmt::format("is of another job, so it is left as it is: {}", fmt::join(changes, "; ")));
    }

    bool is_unchanged = true;
    for (std::size_t i = 0; i < earlier.cases.size(); ++i) {
      is_unchanged = is_unchanged && earlier.cases[i].end == state_.cases[i].end;
      state_.cases[i].done = earlier.cases[i].done;
      state_.cases[i].partial = std::move(earlier.cases[i].partial);
      state_.cases[i].stages = std::move(earlier.cases[i].stages);
    }
    elapsed_before_s_ = earlier.elapsed_s;
    state_.identity.model_revision = earlier.identity.model_revision;
    revision_warnings_ = std::move(warnings);
    return is_unchanged;
  }

  /// False if the caller stopped it.
  bool run_cases(Report& report) {
    std::uint64_t done = 0;
    std::uint64_t total = 0;
    for (const CaseState& one : state_.cases) {
      done += one.items_of_stages() + one.done - one.first;
      total += one.items_of_stages() + one.end - one.first;
    }
    const std::string& noun = cases_->workloads().front().item_noun;
    Monitor monitor(callbacks_, {noun, done, total, done}, ranks_.leads() && !options_.is_quiet);
    state_.cases.resize(cases_->workloads().size());

    bool is_complete = true;
    for (std::size_t index = 0; index < state_.cases.size(); ++index) {
      std::unique_ptr<Study> study;
      ranks_.together([&] { study = cases_->take_study(index); });
      CaseState& state = state_.cases[index];
      is_complete = cases_->workloads()[index].has_stages ? run_in_stages(*study, state, monitor)
                                                          : run_items(*study, state, monitor);
      if (!is_complete) break;
      if (!options_.shard)
        ranks_.on_leader([&] { report.add_case(index, std::move(study), state); });
    }
    try {
      ranks_.together([&] { monitor.rethrow(); });
    } catch (...) {
      // An error in the last call came too late to stop a round, so no checkpoint has that work.
      if (is_complete) rescue_work();
      throw;
    }
    return is_complete;
  }

  /// The items up to the next check of the stop rule; none if the case is finished.
  ItemRange next_items(const Study& study, const CaseState& state) const {
    if (options_.shard && !options_.shard->takes_whole_cases &&
        study.next_stop_check(0) != Study::never) {
      throw core::InputError(
          "a stop rule needs all the items of a case in one run; use --shard-by cases, or no stop "
          "rule");
    }
    const bool is_at_check = state.done > 0 && study.next_stop_check(state.done - 1) == state.done;
    if (is_at_check && study.has_enough(state.partial)) return {};
    return {state.done, std::min(state.end, study.next_stop_check(state.done))};
  }

  bool run_in_stages(Study& study, CaseState& state, Monitor& monitor) {
    if (options_.shard && !options_.shard->takes_whole_cases) {
      throw core::InputError(
          "[solve], refine and find_remedy need all the items of a case in one run; use --shard-by "
          "cases");
    }
    const bool is_of_other_shard = decide([&] { return state.end == 0 && state.stages.empty(); });
    if (is_of_other_shard) return true;
    const auto run_stage = [&](const Study& stage) {
      const std::uint64_t count = stage.workload().item_count;
      monitor.revise_total(std::exchange(state.end, count), count);
      if (!run_items(stage, state, monitor)) throw StoppedInStage{};
    };
    CaseStages stages(ranks_, state, run_stage);
    try {
      study.prepare(stages, Purpose::findings);
      run_stage(study);
    } catch (const StoppedInStage&) {
      return false;
    }
    return true;
  }

  bool run_items(const Study& study, CaseState& state, Monitor& monitor) {
    while (true) {
      const ItemRange items = decide([&] { return next_items(study, state); });
      if (items.first == items.end) {
        monitor.revise_total(state.end, state.done);
        return true;
      }
      const double time_left_s = options_.checkpoint_every_s - since_checkpoint_.elapsed_s();
      const RoundOutcome outcome = run_round({ranks_, cores_.threads, times_, monitor}, study,
                                             items, time_left_s, state.partial);
      state.done = outcome.end;
      ranks_.on_leader([&] {
        if (outcome.was_stopped || since_checkpoint_.elapsed_s() >= options_.checkpoint_every_s)
          save_checkpoint();
      });
      if (outcome.was_stopped) return false;
    }
  }

  void save_checkpoint() {
    const Stopwatch stopwatch;
    state_.elapsed_s = elapsed_before_s_ + stopwatch_.elapsed_s();
    results::write_whole_file(checkpoint_,
                              [&](std::ostream& out) { write_state(state_, true, out); });
    times_.checkpoints_s += stopwatch.elapsed_s();
    since_checkpoint_ = {};
  }

  /// Tries to save finished work that will not reach the result.
  void rescue_work() {
    if (!ranks_.leads()) return;
    try {
      save_checkpoint();
    } catch (const std::exception&) {
      // The first failure is the one to report, and the last checkpoint is still whole.
    }
  }

  const Ranks& ranks_;
  const RunOptions& options_;
  const Callbacks& callbacks_;
  std::filesystem::path checkpoint_;
  std::optional<RunState> earlier_;
  std::filesystem::path earlier_source_;
  std::optional<Cases> cases_;
  ThreadAllocation cores_;
  RunState state_;
  std::vector<std::string> revision_warnings_;
  std::vector<std::string> first_warnings_;  ///< Those given before the work started.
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
