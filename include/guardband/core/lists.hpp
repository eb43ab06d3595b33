#pragma once

#include <algorithm>
#include <vector>

namespace guardband::core {

/// Appends those of `entries` that `known` lacks.
template <class Entry>
void add_new(std::vector<Entry>& known, const std::vector<Entry>& entries) {
  for (const Entry& entry : entries) {
    if (std::find(known.begin(), known.end(), entry) == known.end()) known.push_back(entry);
  }
}

}  // namespace guardband::core
