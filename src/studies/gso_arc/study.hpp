#pragma once

#include "guardband/studies/registry.hpp"

namespace guardband::studies::gso_arc {

/// `study = "gso-arc"`.
[[nodiscard]] StudyKind kind();

}  // namespace guardband::studies::gso_arc
