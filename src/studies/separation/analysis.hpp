#pragma once

#include <functional>

#include "guardband/job/section.hpp"
#include "guardband/results/findings.hpp"

namespace guardband::studies::separation {

/// One question of a job, read and checked, that adds its answer to the findings.
using Analysis = std::function<void(results::Findings&)>;

/// Unwanted emissions against the earth station's noise: Anatel, annex E, eqs. 5 to 9.
[[nodiscard]] Analysis read_unwanted_emission(const job::Section& job);

/// Carriers outside the pass band against the LNB's limit: eqs. 12 to 14, and annexes B and C.
[[nodiscard]] Analysis read_blocking(const job::Section& job);

/// What a filter and another LNB cost in G/T: annex D.
[[nodiscard]] Analysis read_g_over_t(const job::Section& job);

/// How many cases several margins cover together: annex A.
[[nodiscard]] Analysis read_stacked_margins(const job::Section& margins);

}  // namespace guardband::studies::separation
