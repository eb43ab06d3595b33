#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include "guardband/engine/study.hpp"
#include "guardband/job/job.hpp"

namespace guardband::engine {

using SectionReader = std::function<std::unique_ptr<Study>(const job::Section& root)>;

/// The study of a case that has a [solve]. It runs what `reader` gives at many values of the
/// unknown, all with the job's one seed, and then once more at the solution.
[[nodiscard]] std::unique_ptr<Study> solving_study(const job::Job& job, std::size_t case_index,
                                                   const job::Unknown& unknown,
                                                   SectionReader reader);

}  // namespace guardband::engine
