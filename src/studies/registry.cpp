#include "guardband/studies/registry.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "guardband/engine/solve.hpp"
#include "studies/altimeter/study.hpp"
#include "studies/coordination/study.hpp"
#include "studies/gso_arc/study.hpp"
#include "studies/monte_carlo/study.hpp"
#include "studies/separation/study.hpp"

namespace guardband::studies {

std::span<const StudyKind> study_kinds() {
  static const std::vector<StudyKind> kinds{
      // One line for each study.
      monte_carlo::kind(), gso_arc::kind(),      separation::kind(),
      altimeter::kind(),   coordination::kind(),
  };
  return kinds;
}

job::StudyKeys study_keys() {
  job::StudyKeys keys;
  for (const StudyKind& kind : study_kinds()) keys.emplace(kind.name, kind.keys);
  return keys;
}

std::unique_ptr<engine::Study> read_study(job::Job& job, std::size_t case_index,
                                          core::Kernel kernel) {
  const auto kind = std::ranges::find(study_kinds(), job.study(), &StudyKind::name);
  const engine::SectionReader reader = [read = kind->read, kernel](const job::Section& root) {
    return read(root, kernel);
  };
  if (const std::optional<job::Unknown> unknown = job.unknown(case_index))
    return engine::solving_study(job, case_index, *unknown, reader);
  std::unique_ptr<engine::Study> study;
  job.read_case(case_index, [&](const job::Section& root) { study = reader(root); });
  return study;
}

}  // namespace guardband::studies
