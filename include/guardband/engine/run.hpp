#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "guardband/engine/cases.hpp"
#include "guardband/engine/ranks.hpp"

namespace guardband::engine {

/// One of several runs that each do a part of one job.
struct Shard {
  std::uint64_t number = 1;  ///< From 1.
  std::uint64_t count = 1;
  bool takes_whole_cases = false;  ///< If false, it takes a slice of every case.
};

/// Whether rank 0 appends the maps' tiles, or their owners write them with parallel HDF5.
enum class Writing { automatic, serial, parallel };

struct RunOptions {
  std::filesystem::path result;
  int threads = 0;  ///< Zero for as many as the rank has cores.
  core::Kernel kernel = core::Kernel::automatic;
  double checkpoint_every_s = 300.0;
  bool resumes = false;
  bool is_quiet = false;  ///< Reports no progress.
  std::optional<Shard> shard{};
  /// Rank 0 calls it with the warnings about the job, before the work starts.
  std::function<void(const std::vector<std::string>& warnings)> on_start{};
  std::string instruction_set{};  ///< Such as "AVX2"; empty for the best that all ranks have.
  /// Throws if the instruction set in use gives wrong answers. The next best is then tried.
  std::function<void()> check_kernels{};
  Writing writing = Writing::automatic;
};

/// How far a run has come, in the items of all its cases.
struct Progress {
  std::string item_noun;  ///< Singular: "snapshot".
  std::uint64_t done = 0;
  std::uint64_t total = 0;    ///< It falls with a stop rule, and rises with each stage.
  std::uint64_t resumed = 0;  ///< How many of those done came from an earlier run.
  double elapsed_s = 0.0;     ///< Since this run began its items.
};

/// How a run talks to its caller. Each may be empty, and all are called on the caller's thread. The
/// second and third are called every few milliseconds, so they must be quick. If one of those two
/// throws, the run saves a checkpoint and passes the error on.
struct Callbacks {
  /// Rank 0 gets the warnings about the job before the work starts, and the others at the end.
  std::function<void(const std::string& warning)> on_warning{};
  /// Rank 0 gets one call before the first item, and more as items are done.
  std::function<void(const Progress& progress)> on_progress{};
  /// Once it gives true on any rank, the run saves a checkpoint and returns. While the job is
  /// still being read, it returns and leaves any earlier checkpoint as it is.
  std::function<bool()> should_stop{};
  /// Every rank gets one call when the job has been read. Until then there is no work to lose.
  std::function<void()> on_job_read{};
};

enum class Ending { finished, was_finished_before, stopped_with_checkpoint };

[[nodiscard]] std::filesystem::path checkpoint_path(const std::filesystem::path& result);

/// Runs a job and writes its result. All ranks call it, and all return or throw alike. The result
/// lists the files that the studies note, and those that the caller noted beforehand.
[[nodiscard]] Ending run_with_callbacks(const Ranks& ranks, const job::Job& job,
                                        const StudyReader& reader, const RunOptions& options,
                                        const Callbacks& callbacks);

/// The same for a program that has the terminal to itself. It shows progress on standard error, and
/// until it returns, SIGINT, SIGTERM and SIGUSR1 stop the run with a checkpoint.
[[nodiscard]] Ending run(const Ranks& ranks, const job::Job& job, const StudyReader& reader,
                         const RunOptions& options);

/// Joins the results of all the shards of one job into the result of a whole run. `parse` makes a
/// job of its text.
void merge(const Ranks& ranks, const std::vector<std::filesystem::path>& shards,
           const std::function<job::Job(const std::string& toml)>& parse, const StudyReader& reader,
           const std::filesystem::path& result);

}  // namespace guardband::engine
