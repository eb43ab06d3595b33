#pragma once

#include <span>
#include <string_view>

#include "guardband/job/section.hpp"

namespace guardband::scene {

/// Which of the keys for one quantity to read. The study's usual key gives way to any other, so
/// that --set can put one in its place. If the table has none, it is the one to report as missing.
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
