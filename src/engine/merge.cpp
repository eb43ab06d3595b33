#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <span>
#include <stdexcept>

#include "engine/case_stages.hpp"
#include "engine/instruction_sets.hpp"
#include "engine/output.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/engine/run.hpp"

namespace guardband::engine {
namespace {

struct ShardItems {
  ItemRange items;
  bool is_cut_short = false;  ///< By a stop rule.
  std::string file;
};

/// Gives how many items the shards have between them.
std::uint64_t count_covered(std::vector<ShardItems> shards, const Workload& workload,
                            const std::string& label) {
  const std::string of_case = label.empty() ? "" : " of the case " + label;
  const auto refuse_gap = [&](std::uint64_t first, std::uint64_t end) {
    throw core::InputError(fmt::format("the shards leave a gap: none has {}s {} to {}{}",
                                       workload.item_noun, first, end - 1, of_case));
  };
  std::ranges::stable_sort(shards, {}, [](const ShardItems& shard) { return shard.items.first; });
  std::uint64_t covered = 0;
  for (std::size_t i = 0; i < shards.size(); ++i) {
    if (shards[i].items.first > covered) refuse_gap(covered, shards[i].items.first);
    if (shards[i].items.first < covered) {
      throw core::InputError({shards[i].file},
                             fmt::format("overlaps {}: both have {} {}{}", shards[i - 1].file,
                                         workload.item_noun, shards[i].items.first, of_case));
    }
    covered = shards[i].items.end;
  }
  if (covered < workload.item_count && (shards.empty() || !shards.back().is_cut_short))
    refuse_gap(covered, workload.item_count);
  return covered;
}

RunState read_shard(const std::filesystem::path& file) {
  RunState shard = read_state_of_result(file);
  if (shard.shard.empty()) throw core::InputError({file}, "is a whole result, not a shard");
  return shard;
}

/// The result takes its job from the first shard, so that shard must have the newest keys.
std::vector<std::filesystem::path> newest_first(std::vector<std::filesystem::path> files) {
  std::map<std::filesystem::path, std::int64_t> revisions;
  for (const std::filesystem::path& file : files)
    revisions[file] = results::ResultFile(file).run().model_revision;
  std::ranges::stable_sort(files, std::greater(),
                           [&](const auto& file) { return revisions[file]; });
  return files;
}

/// The shards of one job, as they are added up.
class ShardSum {
 public:
  ShardSum(Cases& cases, const RunIdentity& identity)
      : cases_(cases), identity_(identity), items_by_case_(cases.workloads().size()) {
    whole_.identity = identity;
    whole_.cases.resize(items_by_case_.size());
  }

  void add(RunState shard, const std::filesystem::path& file) {
    if (std::ranges::count(accepted_, shard.identity) == 0) accept(shard.identity, file);
    if (whole_.assumptions.empty()) whole_.assumptions = shard.assumptions;
    whole_.elapsed_s += shard.elapsed_s;
    for (std::size_t i = 0; i < whole_.cases.size(); ++i) {
      CaseState& part = shard.cases.at(i);
      if (!part.stages.empty()) {
        // One shard has all of such a case.
        items_by_case_[i].push_back({{0, cases_.workloads()[i].item_count}, false, file});
        whole_.cases[i] = std::move(part);
        continue;
      }
      if (part.done > part.first)
        items_by_case_[i].push_back({{part.first, part.done}, part.done < part.end, file});
      whole_.cases[i].tallies.add(std::move(part.tallies));
    }
  }

  void write(const Ranks& ranks, const std::filesystem::path& result) {
    const Stopwatch stopwatch;
    Output output(ranks, result);
    const ThreadAllocation cores = allocate_threads(ranks, 0);
    Monitor monitor({}, false);
    RankTimes times;
    const RoundContext context{ranks, cores.threads, times, monitor};
    const bool can_go_on = !cases_.extension_key().empty();
    std::unique_ptr<Study> study;
    for (std::size_t i = 0; i < whole_.cases.size(); ++i) {
      const Workload& workload = cases_.workloads()[i];
      const std::uint64_t covered = count_covered(items_by_case_[i], workload, cases_.label(i));
      CaseState& state = whole_.cases[i];
      study = cases_.take_study(i);
      if (workload.has_stages) {
        CaseStages stages(ranks, state, [](const Study& /*stage*/) {
          throw std::logic_error("a shard lacks a stage of its case");
        });
        study->prepare(stages, Purpose::findings);
      } else {
        state.end = workload.item_count;
        state.done = covered;
      }
      report_.add_case(i, finish_case(context, *study, i, state, report_.chunks()),
                       state.items_done());
      if (!can_go_on) state.tallies = {};
      state.tallies.put_aside();
    }
    whole_.elapsed_s += stopwatch.elapsed_s();
    output.write(context, report_, whole_, can_go_on, cores);
  }

 private:
  void accept(const RunIdentity& shard, const std::filesystem::path& file) {
    auto [differences, warnings] = compare(shard, file, identity_, cases_, "");
    const bool is_first = accepted_.empty();
    if (is_first) first_file_ = file;
    std::vector<std::string> changes;
    for (Difference& difference : differences) {
      // The first shard came before the data in hand, and any other comes after the first.
      if (!is_first) std::swap(difference.before, difference.after);
      changes.push_back(difference.sentence());
    }
    if (!changes.empty()) {
      const std::string fault =
          is_first ? "was made from other data" : "is a stranger to " + first_file_;
      throw core::InputError({file}, fmt::format("{}: {}", fault, fmt::join(changes, "; ")));
    }
    report_.add_warnings(warnings);
    whole_.identity.model_revision = std::min(whole_.identity.model_revision, shard.model_revision);
    accepted_.push_back(shard);
  }

  Cases& cases_;
  RunIdentity identity_;
  std::vector<std::vector<ShardItems>> items_by_case_;
  std::vector<RunIdentity> accepted_;
  std::string first_file_;
  RunState whole_;
  Report report_{cases_};
};

}  // namespace

void merge(const Ranks& ranks, const std::vector<std::filesystem::path>& shards,
           const std::function<job::Job(const std::string& toml)>& parse, const StudyReader& reader,
           const std::filesystem::path& result) {
  if (ranks.size() > 1)
    throw core::InputError("merge runs as one process; start it without mpirun or srun");
  if (shards.empty()) throw core::InputError("there are no shards to merge");
  const core::InputScope inputs(core::InputScope::Outer::included);
  const std::vector<std::filesystem::path> files = newest_first(shards);
  RunState first = read_shard(files.front());

  // A study may run kernels as it finishes, and must use the shards' instruction set for them.
  const std::string instruction_set =
      agree_on_instruction_set(ranks, {first.identity.instruction_set, files.front()}, {}).name;
  const core::Kernel kernel =
      first.identity.kernel == "scalar" ? core::Kernel::scalar : core::Kernel::automatic;
  Cases cases(parse(first.identity.job), reader, kernel);

  ShardSum sum(cases, identity_of(ranks, cases, kernel, instruction_set));
  sum.add(std::move(first), files.front());
  for (const std::filesystem::path& file : std::span(files).subspan(1))
    sum.add(read_shard(file), file);
  sum.write(ranks, result);
}

}  // namespace guardband::engine
