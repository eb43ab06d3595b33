#pragma once

// Running jobs. A process may do so any number of times, but from one thread at a time. Nothing
// here prints or handles signals. Bad input throws core::InputError.

#include <filesystem>
#include <optional>
#include <vector>

#include "guardband/engine/run.hpp"
#include "guardband/results/result_file.hpp"

namespace guardband::api {

using engine::Callbacks;
using engine::Ending;
using engine::Progress;
using engine::Ranks;
using engine::RunOptions;

struct RunOutcome {
  Ending ending = Ending::finished;
  /// The summary and warnings of the result. Only rank 0 has them, and not after a stop.
  std::optional<results::RunRecord> record{};
};

/// Runs a job and writes `options.result`. All ranks call it, and all return or throw alike.
[[nodiscard]] RunOutcome run(const Ranks& ranks, const job::Job& job, const RunOptions& options,
                             const Callbacks& callbacks = {});

/// Joins the results of all the shards of one job, in any order, into the result of a whole run.
results::RunRecord merge(const Ranks& ranks, const std::vector<std::filesystem::path>& shards,
                         const std::filesystem::path& result);

}  // namespace guardband::api
