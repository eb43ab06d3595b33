#pragma once

#include <string>
#include <vector>

#include "guardband/job/section.hpp"

namespace guardband::api {

struct ListedPreset {
  std::string key;  ///< That which takes its name, such as "network.preset".
  job::NamedPreset preset;
};

/// A criterion comes once for each of its bands.
[[nodiscard]] std::vector<ListedPreset> presets();

}  // namespace guardband::api
