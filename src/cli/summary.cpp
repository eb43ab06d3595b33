#include "cli/summary.hpp"

#include <fmt/core.h>

#include <iostream>
#include <set>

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

std::vector<std::string> export_names(const results::ResultFile& file) {
  const std::vector<std::string> tables = file.table_names();
  std::set<std::string> names(tables.begin(), tables.end());
  if (!file.distributions().empty()) names.insert("ccdf");
  for (const auto& map : file.maps()) names.insert(map.finding.name);
  return {names.begin(), names.end()};
}

}  // namespace guardband::cli
