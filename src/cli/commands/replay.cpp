#include <iostream>

#include "cli/commands/job_arguments.hpp"
#include "cli/summary.hpp"
#include "guardband/api/job.hpp"
#include "guardband/results/csv_writer.hpp"

namespace guardband::cli {
namespace {

class ReplayCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"replay", "Prints one snapshot's whole link budget as CSV",
            "guardband replay jobs/eess-26ghz.toml --snapshot 7"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return job_.before({{"--snapshot", &snapshot_, "N",
                         "The snapshot, counted from 0 as in the `samples` export", true}});
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    const std::uint64_t snapshot = option_count("--snapshot", snapshot_, 0, 1e18);
    const job::Job job = job_.load();
    const results::Table table = api::replay(job, snapshot);
    print_warnings(job.warnings());
    results::write_csv(table, std::cout);
    return done;
  }

 private:
  JobArguments job_;
  std::string snapshot_;
};

}  // namespace

CommandPointer replay_command() { return std::make_unique<ReplayCommand>(); }

}  // namespace guardband::cli
