#pragma once

// The state of a run, as in a checkpoint and inside a result. docs/clusters.md has the format.

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <map>
#include <string>
#include <vector>

#include "guardband/engine/partial.hpp"

namespace guardband::engine {

/// What must be equal for two runs' partials to belong together.
struct RunIdentity {
  std::string job;  ///< Resolved.
  std::string kernel;
  std::string instruction_set;
  std::map<std::string, std::string> sha256_by_input{};
};

/// The partial holds items `first` up to `done`; this run is to take them up to `end`.
struct CaseState {
  std::uint64_t first = 0;
  std::uint64_t done = 0;
  std::uint64_t end = 0;
  Partial partial{};
};

struct RunState {
  RunIdentity identity;
  std::string shard;  ///< Such as "2/8 by items"; empty for a whole run.
  double elapsed_s = 0.0;
  std::vector<CaseState> cases{};
};

/// A result that can be neither extended nor merged needs no partials.
void write_state(const RunState& state, bool with_partials, std::ostream& out);

/// `source` names it in errors. A damaged state throws core::InputError.
[[nodiscard]] RunState read_state(std::istream& in, const std::filesystem::path& source);

[[nodiscard]] RunState read_state_of_result(const std::filesystem::path& result);

/// How `now` differs from `saved`, a line for each thing. `free_key` may differ.
[[nodiscard]] std::vector<std::string> differences(const RunIdentity& saved, const RunIdentity& now,
                                                   const std::string& free_key);

}  // namespace guardband::engine
