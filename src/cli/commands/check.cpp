#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "cli/commands/job_arguments.hpp"
#include "cli/summary.hpp"
#include "cli/terminal.hpp"
#include "guardband/api/job.hpp"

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

  /// Everything after the job is printed as comments, so that the output is itself a job.
  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    const api::CheckedJob checked = api::check(job_.load());
    const auto counted = [](std::uint64_t count, const std::string& noun) {
      return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
    };
    std::cout << checked.resolved_toml
              << fmt::format(
                     "\n# Work: {} in {}\n# Memory: about {:.0f} MB a rank, and {:.1f} MB for each "
                     "of its threads\n",
                     counted(checked.item_count, checked.item_noun),
                     counted(checked.case_count, "case"), checked.rank_memory_mb,
                     checked.thread_memory_mb);
    std::vector<std::string> notes = checked.notes;
    for (const std::string& sentence : checked.assumptions) notes.push_back("Assumed: " + sentence);
    for (std::string& note : notes) {
      std::ranges::replace(note, '\n', ' ');
      std::cout << "# " << printable(note) << '\n';
    }
    print_warnings(checked.warnings);
    return done;
  }

 private:
  JobArguments job_;
};

}  // namespace

CommandPointer check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace guardband::cli
