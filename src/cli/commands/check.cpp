#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "cli/commands/job_arguments.hpp"
#include "cli/summary.hpp"
#include "cli/terminal.hpp"
#include "guardband/api/job.hpp"

namespace guardband::cli {
namespace {

std::string duration_text(double duration_s) {
  if (duration_s < 100.0)
    return fmt::format("{:.{}f} s", std::max(duration_s, 0.1), duration_s < 10.0 ? 1 : 0);
  if (duration_s < 6000.0) return fmt::format("{:.0f} minutes", duration_s / 60.0);
  return fmt::format("{:.0f} hours", duration_s / 3600.0);
}

std::string size_text(double size_mb) {
  if (size_mb >= 1000.0) return fmt::format("{:.1f} GB", size_mb / 1000.0);
  return fmt::format("{:.{}f} MB", size_mb > 0.0 ? std::max(size_mb, 0.1) : 0.0,
                     size_mb > 0.0 && size_mb < 10.0 ? 1 : 0);
}

class CheckCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"check",
            "Validates a job; prints it resolved, with the time, memory and disk it will need",
            "guardband check jobs/eess-26ghz.toml --set bs.antenna.spacing_v=0.9"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override { return job_.before({}); }

  /// Everything after the job is printed as comments, so that the output is itself a job.
  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    const api::CheckedJob checked = api::check(job_.load(), api::Timing::measured);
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
    std::cout << fmt::format(
        "# Time: {}\n# Disk: a result of about {}, and {} of scratch files in all\n",
        checked.core_s
            ? fmt::format("about {} on one core of this machine", duration_text(*checked.core_s))
            : "not known beforehand, as it depends on what each stage finds",
        size_text(checked.result_mb), size_text(checked.scratch_mb));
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
