#pragma once

// The state of a run, as in a checkpoint and inside a result. docs/clusters.md has the format.

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <string>
#include <vector>

#include "engine/identity.hpp"
#include "guardband/engine/partial.hpp"
#include "guardband/engine/study.hpp"

namespace guardband::engine {

struct FinishedStage {
  std::uint64_t item_count = 0;
  Conclusion conclusion;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& item_count& conclusion;
  }
};

/// The partial holds items `first` up to `done`; this run is to take them up to `end`.
struct CaseState {
  std::uint64_t first = 0;
  std::uint64_t done = 0;
  std::uint64_t end = 0;
  Partial partial{};
  std::vector<FinishedStage> stages{};  ///< Those that came before these items.

  [[nodiscard]] std::uint64_t items_of_stages() const {
    std::uint64_t count = 0;
    for (const FinishedStage& stage : stages) count += stage.item_count;
    return count;
  }
};

struct RunState {
  RunIdentity identity;
  std::string shard;  ///< Such as "2/8 by items"; empty for a whole run.
  double elapsed_s = 0.0;
  /// Saved because the resolved job states its defaults, and so cannot tell what was assumed.
  std::vector<std::string> assumptions{};
  std::vector<CaseState> cases{};
};

/// A result that can be neither extended nor merged needs no partials.
void write_state(const RunState& state, bool with_partials, std::ostream& out);

/// `source` names it in errors. A damaged state throws core::InputError.
[[nodiscard]] RunState read_state(std::istream& in, const std::filesystem::path& source);

[[nodiscard]] RunState read_state_of_result(const std::filesystem::path& result);

}  // namespace guardband::engine
