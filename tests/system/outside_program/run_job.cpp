#include <guardband/api/job.hpp>
#include <guardband/api/run.hpp>
#include <iostream>

/// Runs 200 snapshots of a job into the working folder.
void run_job(const std::filesystem::path& file) {
  namespace api = guardband::api;
  const api::Ranks ranks;
  const guardband::job::Job job = api::load_job(file, {{"snapshots", "200"}});
  const api::RunOutcome outcome = api::run(ranks, job, {.result = file.stem() += ".h5"});
  if (outcome.record) std::cout << outcome.record->study << " on " << outcome.record->ranks << '\n';
}
