#pragma once

#include "guardband/job/section.hpp"
#include "guardband/radio/antenna/m2101.hpp"

namespace guardband::radio {

/// The keys of an `antenna` table that may be an array. With `pattern = "M.2101"` the element is
/// that Recommendation's; any other pattern of the registry takes its place, by default alone.
[[nodiscard]] job::Keys array_keys();

[[nodiscard]] Array read_array(const job::Section& antenna, double freq_mhz);

/// Warns of each axis on which a beam can have a grating lobe. `reach` is where the targets lie;
/// the array's own limits narrow it.
void warn_of_grating_lobes(const job::Section& antenna, const Array& array, SteeringLimits reach,
                           double downtilt_deg);

}  // namespace guardband::radio
