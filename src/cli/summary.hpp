#pragma once

#include <string>
#include <vector>

#include "guardband/results/result_file.hpp"

namespace guardband::cli {

/// The title, the verdicts and how long it took, on standard output.
void print_summary(const results::RunRecord& run);

/// On standard error.
void print_warnings(const std::vector<std::string>& warnings);

/// What `guardband export` can make of a result.
[[nodiscard]] std::vector<std::string> export_names(const results::ResultFile& file);

}  // namespace guardband::cli
