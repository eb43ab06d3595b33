#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "guardband/engine/cases.hpp"
#include "guardband/engine/ranks.hpp"

namespace guardband::engine {

/// One of several runs that share a job between them.
struct Shard {
  std::uint64_t number = 1;  ///< From 1.
  std::uint64_t count = 1;
  bool takes_whole_cases = false;  ///< Or else a slice of the items of every case.
};

struct RunOptions {
  std::filesystem::path result;
  int threads = 0;  ///< Zero for as many as the rank has cores.
  core::Kernel kernel = core::Kernel::automatic;
  double checkpoint_every_s = 300.0;
  bool resumes = false;
  bool is_quiet = false;
  std::optional<Shard> shard{};
  /// Rank 0 calls it with the warnings about the job, before the work starts.
  std::function<void(const std::vector<std::string>& warnings)> on_start{};
};

enum class Ending { finished, was_finished_before, stopped_with_checkpoint };

[[nodiscard]] std::filesystem::path checkpoint_path(const std::filesystem::path& result);

/// Runs a job and writes its result. All ranks call it, and all return or throw alike.
[[nodiscard]] Ending run(const Ranks& ranks, const job::Job& job, const StudyReader& reader,
                         const RunOptions& options);

/// Joins the results of all the shards of one job into the result of a whole run. `parse` makes a
/// job of its text.
void merge(const Ranks& ranks, const std::vector<std::filesystem::path>& shards,
           const std::function<job::Job(const std::string& toml)>& parse, const StudyReader& reader,
           const std::filesystem::path& result);

}  // namespace guardband::engine
