#pragma once

#include "guardband/studies/registry.hpp"

namespace guardband::studies::altimeter {

/// `study = "altimeter"`.
[[nodiscard]] StudyKind kind();

}  // namespace guardband::studies::altimeter
