#pragma once

#include <string>
#include <vector>

#include "guardband/job/section.hpp"

namespace guardband::testing {

/// Each assignment is KEY=VALUE.
inline std::vector<job::Setting> settings_of(const std::vector<std::string>& assignments) {
  std::vector<job::Setting> settings;
  settings.reserve(assignments.size());
  for (const std::string& text : assignments) settings.push_back(job::parse_setting(text, "--set"));
  return settings;
}

}  // namespace guardband::testing
