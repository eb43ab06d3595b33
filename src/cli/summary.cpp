#include "cli/summary.hpp"

#include <fmt/core.h>

#include <iostream>

#include "cli/terminal.hpp"

namespace guardband::cli {

void print_summary(const results::RunRecord& run) {
  if (!run.title.empty()) std::cout << printable(run.title) << '\n';
  for (const std::string& line : run.summary) std::cout << printable(line) << '\n';
  std::cout << fmt::format("Took {:.2f} s on {} rank{} of {} thread{} ({})\n", run.elapsed_s,
                           run.ranks, run.ranks == 1 ? "" : "s", run.threads,
                           run.threads == 1 ? "" : "s",
                           run.kernel == "scalar" ? run.kernel : run.instruction_set);
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings)
    std::cerr << "warning: " << printable(warning) << '\n';
}

}  // namespace guardband::cli
