#pragma once

#include <string>
#include <vector>

#include "guardband/results/result_file.hpp"

namespace guardband::cli {

/// Prints the title, the verdicts and how long the run took on standard output.
void print_summary(const results::RunRecord& run);

/// Prints them on standard error.
void print_warnings(const std::vector<std::string>& warnings);

}  // namespace guardband::cli
