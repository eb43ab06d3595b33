#include "guardband/api/run.hpp"

#include "api/overwriting.hpp"
#include "guardband/api/job.hpp"
#include "guardband/api/selftest.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/studies/registry.hpp"

namespace guardband::api {

RunOutcome run(const Ranks& ranks, const job::Job& job, const RunOptions& options,
               const Callbacks& callbacks) {
  if (options.result.empty()) throw core::InputError("a run needs a name for its result");
  const core::InputScope inputs;
  RunOptions checked = options;
  if (!checked.check_kernels) checked.check_kernels = check_kernels_in_use;
  RunOutcome outcome{
      engine::run_with_callbacks(ranks, job, studies::read_study, checked, callbacks)};
  if (outcome.ending != Ending::stopped_with_checkpoint)
    ranks.on_leader([&] { outcome.record = results::ResultFile(options.result).run(); });
  return outcome;
}

results::RunRecord merge(const Ranks& ranks, const std::vector<std::filesystem::path>& shards,
                         const std::filesystem::path& result) {
  for (const std::filesystem::path& shard : shards) refuse_to_replace(shard, result);
  const core::InputScope inputs;
  const auto parse = [&](const std::string& toml) {
    return parse_job(toml, shards.front().string() + ":/job");
  };
  engine::merge(ranks, shards, parse, studies::read_study, result);
  return results::ResultFile(result).run();
}

}  // namespace guardband::api
