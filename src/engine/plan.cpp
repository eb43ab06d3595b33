#include "engine/plan.hpp"

#include <fmt/format.h>

#include <fstream>
#include <utility>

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

}  // namespace

std::optional<EarlierWork> find_earlier_work(const RunOptions& options) {
  if (!options.resumes) return std::nullopt;
  if (const auto checkpoint = checkpoint_path(options.result);
      std::filesystem::exists(checkpoint)) {
    std::ifstream in(checkpoint, std::ios::binary);
    return EarlierWork{read_state(in, checkpoint), checkpoint};
  }
  if (!std::filesystem::exists(options.result)) return std::nullopt;
  return EarlierWork{read_state_of_result(options.result), options.result};
}

RunState fresh_state(const Cases& cases, const std::optional<Shard>& shard) {
  RunState state{.shard = shard_name(shard), .assumptions = cases.job().assumptions()};
  for (const Workload& workload : cases.workloads()) {
    const ItemRange items = items_of_shard(workload.item_count, state.cases.size(), shard);
    state.cases.push_back({{items.first, items.first, items.end}});
  }
  return state;
}

TakeOver take_over(EarlierWork earlier, const Cases& cases, RunState& state) {
  std::vector<CaseState>& saved = earlier.state.cases;
  auto [differences, warnings] = compare(earlier.state.identity, earlier.source, state.identity,
                                         cases, state.shard.empty() ? cases.extension_key() : "");
  std::vector<std::string> changes;
  changes.reserve(differences.size());
  for (const Difference& difference : differences) changes.push_back(difference.sentence());
  if (earlier.state.shard != state.shard)
    changes.push_back(
        fmt::format("--shard was \"{}\", and is now \"{}\"", earlier.state.shard, state.shard));
  if (changes.empty() && saved.size() != state.cases.size())
    changes.emplace_back("the count of cases");
  for (std::size_t i = 0; i < saved.size() && changes.empty(); ++i) {
    if (cases.workloads()[i].has_stages) state.cases[i].end = saved[i].end;
    if (saved[i].done <= state.cases[i].end) continue;
    changes.push_back(fmt::format("it already has {} {}s, more than the {} asked for",
                                  saved[i].done, cases.workloads()[i].item_noun,
                                  state.cases[i].end));
  }
  if (!changes.empty()) {
    throw core::InputError(
        {earlier.source},
        fmt::format("is of another job, so it is left as it is: {}", fmt::join(changes, "; ")));
  }

  TakeOver taken{.warnings = std::move(warnings)};
  for (std::size_t i = 0; i < saved.size(); ++i) {
    if (std::exchange(saved[i].end, state.cases[i].end) != state.cases[i].end)
      taken.is_unchanged = false;
  }
  state.cases = std::move(saved);
  state.elapsed_s = earlier.state.elapsed_s;
  state.identity.model_revision = earlier.state.identity.model_revision;
  return taken;
}

}  // namespace guardband::engine
