#pragma once

#include "guardband/job/section.hpp"
#include "guardband/results/findings.hpp"

namespace guardband::studies::separation {

// Each reads one question of a job, and adds its answer to the findings.

/// Unwanted emissions against the earth station's noise: Anatel, annex E, eqs. 5 to 9.
void answer_unwanted_emission(const job::Section& job, results::Findings& findings);
/// Carriers outside the pass band against the LNB's limit: eqs. 12 to 14, and annexes B and C.
void answer_blocking(const job::Section& job, results::Findings& findings);
/// The sum of both against the job's criteria.
void answer_both_mechanisms(const job::Section& job, results::Findings& findings);
/// What a filter and another LNB cost in G/T: annex D.
void answer_g_over_t(const job::Section& job, results::Findings& findings);
/// How many cases several margins cover together: annex A.
void answer_stacked_margins(const job::Section& margins, results::Findings& findings);

}  // namespace guardband::studies::separation
