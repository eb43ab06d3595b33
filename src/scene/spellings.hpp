#pragma once

#include <span>
#include <string_view>

#include "guardband/job/section.hpp"

namespace guardband::scene {

/// Which of several keys for one quantity to read. Any other beats `usual_key`, so that --set can
/// replace what the job file gives. If the table has none, reading `usual_key` reports it missing.
[[nodiscard]] inline std::string_view spelling_in(const job::Section& table,
                                                  std::span<const std::string_view> keys,
                                                  std::string_view usual_key) {
  std::string_view chosen = usual_key;
  for (const std::string_view key : keys) {
    if (key != usual_key && table.has(key)) chosen = key;
  }
  return chosen;
}

}  // namespace guardband::scene
