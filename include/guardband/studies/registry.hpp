#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "guardband/core/instruction_set.hpp"
#include "guardband/engine/study.hpp"
#include "guardband/job/job.hpp"

namespace guardband::studies {

/// A kind of study: the value of a job's `study` key.
struct StudyKind {
  std::string_view name;
  job::Keys (*keys)();
  std::unique_ptr<engine::Study> (*read)(const job::Section& job, core::Kernel kernel);
};

[[nodiscard]] std::span<const StudyKind> study_kinds();

/// What job::Job needs to know of them.
[[nodiscard]] job::StudyKeys study_keys();

/// Reads and checks one case of a job.
[[nodiscard]] std::unique_ptr<engine::Study> read_study(job::Job& job, std::size_t case_index,
                                                        core::Kernel kernel);

}  // namespace guardband::studies
