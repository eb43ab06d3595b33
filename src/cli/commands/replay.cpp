#include <iostream>

#include "cli/commands/job_arguments.hpp"
#include "guardband/results/csv_writer.hpp"
#include "guardband/results/joining.hpp"
#include "guardband/studies/registry.hpp"

namespace guardband::cli {
namespace {

class ReplayCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"replay", "Prints one snapshot's whole link budget as CSV",
            "guardband replay jobs/eess-26ghz.toml --snapshot 7"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return job_.before(
        {{"--snapshot", &snapshot_, "N", "From 0, as in the `samples` export", true}});
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    job::Job job = job_.load();
    std::vector<results::StoredTable> joined;
    for (std::size_t index = 0; index < job.case_count(); ++index) {
      const auto study = studies::read_study(job, index, core::Kernel::scalar);
      const std::uint64_t item = option_count(
          "--snapshot", snapshot_, 0, static_cast<double>(study->workload().item_count) - 1.0);
      results::append_case_table(joined, job.swept_keys(), job.swept_values(index),
                                 study->replay(item));
    }
    results::write_csv(joined.front().table, std::cout);
    return done;
  }

 private:
  JobArguments job_;
  std::string snapshot_;
};

}  // namespace

CommandPointer replay_command() { return std::make_unique<ReplayCommand>(); }

}  // namespace guardband::cli
