#include <fmt/format.h>

#include <algorithm>

#include "engine/report.hpp"
#include "guardband/engine/run.hpp"

namespace guardband::engine {
namespace {

struct ShardItems {
  ItemRange items;
  bool is_cut_short = false;  ///< By a stop rule.
  std::string file;
};

void refuse_stranger(const RunIdentity& expected, const RunIdentity& found,
                     const std::filesystem::path& file, std::string_view fault) {
  const std::vector<std::string> changes = differences(expected, found, "");
  if (!changes.empty())
    throw core::InputError({file}, fmt::format("{}: {}", fault, fmt::join(changes, "; ")));
}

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

/// Merges the partials, and lists what each shard has of each case.
RunState join_shards(const std::vector<std::filesystem::path>& files,
                     std::vector<std::vector<ShardItems>>& items_by_case) {
  RunState whole;
  for (const std::filesystem::path& file : files) {
    RunState shard = read_state_of_result(file);
    if (shard.shard.empty()) throw core::InputError({file}, "is a whole result, not a shard");
    if (whole.cases.empty()) {
      whole.identity = shard.identity;
      whole.cases.resize(shard.cases.size());
      items_by_case.resize(shard.cases.size());
    }
    refuse_stranger(whole.identity, shard.identity, file,
                    "is a stranger to " + files.front().string());
    whole.elapsed_s += shard.elapsed_s;
    for (std::size_t i = 0; i < whole.cases.size(); ++i) {
      CaseState& part = shard.cases.at(i);
      if (part.done > part.first)
        items_by_case[i].push_back({{part.first, part.done}, part.done < part.end, file});
      whole.cases[i].partial.merge(std::move(part.partial));
    }
  }
  return whole;
}

}  // namespace

void merge(const Ranks& ranks, const std::vector<std::filesystem::path>& shards,
           const std::function<job::Job(const std::string& toml)>& parse, const StudyReader& reader,
           const std::filesystem::path& result) {
  if (ranks.size() > 1)
    throw core::InputError("merge runs as one process; start it without mpirun or srun");
  std::vector<std::vector<ShardItems>> items_by_case;
  RunState state = join_shards(shards, items_by_case);
  // A study may run kernels as it finishes, so it does so as the shards did.
  agree_on_instruction_set(ranks, state.identity.instruction_set, shards.front());
  const core::Kernel kernel =
      state.identity.kernel == "scalar" ? core::Kernel::scalar : core::Kernel::automatic;
  Cases cases(parse(state.identity.job), reader, kernel);
  RunIdentity now = identity_of(cases, kernel, state.identity.instruction_set);
  now.job = state.identity.job;
  refuse_stranger(state.identity, now, shards.front(), "was made from other data");

  Report report(cases);
  for (std::size_t i = 0; i < state.cases.size(); ++i) {
    state.cases[i].end = cases.workloads().at(i).item_count;
    state.cases[i].done = count_covered(items_by_case[i], cases.workloads()[i], cases.label(i));
    report.add_case(i, cases.take_study(i), state.cases[i]);
  }
  report.write(ranks, result, state, share_cores(ranks, 1), {});
}

}  // namespace guardband::engine
