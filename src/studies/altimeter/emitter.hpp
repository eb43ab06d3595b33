#pragma once

#include <span>

#include "guardband/results/findings.hpp"
#include "studies/altimeter/aircraft.hpp"

namespace guardband::studies::altimeter {

[[nodiscard]] job::Keys emitter_keys();

/// The table `limits`. If the job has an [emitter], that gives the distance at which it meets each,
/// and the table `budget` its terms there.
/// For a fleet each table starts with the altimeter's name.
[[nodiscard]] results::Findings find_limits(const job::Section& job,
                                            std::span<const Aircraft> fleet);

}  // namespace guardband::studies::altimeter
