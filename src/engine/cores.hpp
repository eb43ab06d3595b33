#pragma once

#include <string>
#include <vector>

#include "guardband/engine/ranks.hpp"

namespace guardband::engine {

struct ThreadAllocation {
  std::string host;
  int threads = 1;
  std::vector<std::string> warnings;  ///< On rank 0: hosts that have more threads than cores.
};

/// Gives each rank its threads: those asked for, or else OMP_NUM_THREADS, or else the cores that it
/// may run on, divided among the ranks that may run on them too.
[[nodiscard]] ThreadAllocation allocate_threads(const Ranks& ranks, int threads_asked);

}  // namespace guardband::engine
