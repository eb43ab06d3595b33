#pragma once

// Findings as compressed bytes, for another rank or for later. Maps go without their cells.

#include <string>

#include "guardband/results/findings.hpp"

namespace guardband::engine {

[[nodiscard]] std::string packed_findings(const results::Findings& findings);
[[nodiscard]] results::Findings unpacked_findings(const std::string& bytes);

}  // namespace guardband::engine
