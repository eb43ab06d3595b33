#pragma once

// The state of a run, as in a checkpoint and inside a result. docs/clusters.md has the format.

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <string>
#include <vector>

#include "engine/case_state.hpp"
#include "engine/identity.hpp"
#include "guardband/engine/ranks.hpp"

namespace guardband::engine {

struct RunState {
  RunIdentity identity;
  std::string shard;  ///< Such as "2/8 by items"; empty for a whole run.
  double elapsed_s = 0.0;
  /// Saved because the resolved job states its defaults, and so cannot tell what was assumed.
  std::vector<std::string> assumptions{};
  std::vector<CaseState> cases{};
};

/// All ranks call it with their part of the state, and rank 0 gets the bytes, block by block. A
/// result that can be neither extended nor merged needs no partials.
void write_state(const Ranks& ranks, const RunState& state, bool with_partials,
                 const Ranks::Delivery& write);

/// The file appears whole or not at all.
void write_checkpoint(const Ranks& ranks, const RunState& state, const std::filesystem::path& file);

/// `source` names it in errors. A damaged state throws core::InputError.
[[nodiscard]] RunState read_state(std::istream& in, const std::filesystem::path& source);

[[nodiscard]] RunState read_state_of_result(const std::filesystem::path& result);

}  // namespace guardband::engine
