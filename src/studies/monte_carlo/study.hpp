#pragma once

#include "guardband/studies/registry.hpp"

namespace guardband::studies::monte_carlo {

/// Snapshots of an IMT network and its neighbours: Rec. ITU-R M.2101.
[[nodiscard]] StudyKind kind();

}  // namespace guardband::studies::monte_carlo
