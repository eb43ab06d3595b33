#pragma once

// `victim.kind = "altimeter"`: a radio altimeter of Rec. ITU-R M.2059, under one of its limits.

#include "guardband/job/section.hpp"
#include "guardband/radio/spectrum/mask.hpp"

namespace guardband::studies::monte_carlo {

/// `altimeter` and `limit`, among the keys of a victim.
[[nodiscard]] job::Keys altimeter_victim_keys();

/// Fills in the victim's band, antenna, pointing, noise and selectivity. Returns its limit, as an
/// interference in dBW.
[[nodiscard]] double apply_altimeter(const job::Section& victim, const radio::Band& channel);

}  // namespace guardband::studies::monte_carlo
