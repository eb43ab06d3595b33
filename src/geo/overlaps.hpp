#pragma once

#include "geo/coverage.hpp"

namespace guardband::geo {

/// Compares these files where they overlap. Refuses two equally fine ones that disagree widely, and
/// warns of any others that differ.
void compare_overlaps(const Mosaic& mosaic, const Coverage& coverage, RasterFindings& findings);

}  // namespace guardband::geo
