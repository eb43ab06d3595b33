#pragma once

#include <memory>
#include <string>
#include <vector>

#include "guardband/core/instruction_set.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/studies/registry.hpp"
#include "support/settings.hpp"

namespace guardband::testing {

/// A job file with "KEY=VALUE" overrides, for tests that link one study alone.
inline job::Job load_job(const studies::StudyKind& kind, const std::filesystem::path& file,
                         const std::vector<std::string>& overrides = {}) {
  return {core::read_text_file(file),
          file,
          settings_of(overrides),
          {{std::string(kind.name), kind.keys}}};
}

inline std::unique_ptr<engine::Study> read_case(const studies::StudyKind& kind, job::Job& job,
                                                std::size_t case_index = 0,
                                                core::Kernel kernel = core::Kernel::automatic) {
  std::unique_ptr<engine::Study> study;
  job.read_case(case_index, [&](const job::Section& root) { study = kind.read(root, kernel); });
  return study;
}

/// Runs all items in this thread. Maps refer to `partial`.
inline results::Findings run_study(const engine::Study& study, engine::Partial& partial) {
  const std::uint64_t item_count = study.workload().item_count;
  study.evaluate({0, item_count}, partial);
  return study.finish(partial, item_count);
}

}  // namespace guardband::testing
