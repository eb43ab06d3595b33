#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "cli/commands/job_arguments.hpp"
#include "cli/summary.hpp"
#include "cli/terminal.hpp"
#include "guardband/engine/cases.hpp"
#include "guardband/studies/registry.hpp"

namespace guardband::cli {
namespace {

class CheckCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"check",
            "Validates a job; prints it resolved, with the work and the memory it will need",
            "guardband check jobs/eess-26ghz.toml --set bs.antenna.spacing_v=0.9"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override { return job_.before({}); }

  /// All but the job is a comment, so that the output is itself a job.
  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    constexpr double program_mb = 60.0;  // With its libraries.
    const engine::Cases cases(job_.load(), studies::read_study, core::Kernel::automatic);
    double rank_mb = 0.0;
    double thread_mb = 0.0;
    std::vector<std::string> notes;
    for (const engine::Workload& workload : cases.workloads()) {
      rank_mb = std::max(rank_mb, workload.rank_memory_mb);
      thread_mb = std::max(thread_mb, workload.thread_memory_mb);
      for (const std::string& note : workload.notes) {
        if (std::ranges::count(notes, note) == 0) notes.push_back(note);
      }
    }
    const auto counted = [](std::uint64_t count, const std::string& noun) {
      return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
    };
    std::cout << cases.job().resolved_toml()
              << fmt::format(
                     "\n# Work: {} in {}\n# Memory: about {:.0f} MB a rank, and {:.1f} MB for each "
                     "of its threads\n",
                     counted(cases.item_count(), cases.workloads().front().item_noun),
                     counted(cases.workloads().size(), "case"), program_mb + rank_mb, thread_mb);
    for (const std::string& sentence : cases.job().assumptions())
      notes.push_back("Assumed: " + sentence);
    for (std::string& note : notes) {
      std::ranges::replace(note, '\n', ' ');
      std::cout << "# " << printable(note) << '\n';
    }
    print_warnings(cases.job().warnings());
    return done;
  }

 private:
  JobArguments job_;
};

}  // namespace

CommandPointer check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace guardband::cli
