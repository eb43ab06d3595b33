#pragma once

#include "guardband/results/findings.hpp"
#include "studies/altimeter/aircraft.hpp"

namespace guardband::studies::altimeter {

[[nodiscard]] job::Keys emitter_keys();

/// The table `limits`. If the job has an [emitter], that gives the distance at which it meets each,
/// and the table `budget` its terms there.
[[nodiscard]] results::Findings find_limits(const job::Section& job, const Aircraft& aircraft);

}  // namespace guardband::studies::altimeter
