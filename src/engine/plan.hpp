#pragma once

// What a run has to do, given what earlier runs have done.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "engine/checkpoint.hpp"
#include "guardband/engine/run.hpp"

namespace guardband::engine {

struct EarlierWork {
  RunState state;
  std::filesystem::path source;
};

/// The checkpoint, or else the result, from which a run with these options goes on.
[[nodiscard]] std::optional<EarlierWork> find_earlier_work(const RunOptions& options);

/// The items of each case, with none done. It has no identity yet.
[[nodiscard]] RunState fresh_state(const Cases& cases, const std::optional<Shard>& shard);

struct TakeOver {
  bool is_unchanged = true;           ///< The earlier run had the same items to do.
  std::vector<std::string> warnings;  ///< One for each correction that its work lacks.
};

/// Moves earlier work into a fresh state. Throws core::InputError if it is of another job.
[[nodiscard]] TakeOver take_over(EarlierWork earlier, const Cases& cases, RunState& state);

}  // namespace guardband::engine
