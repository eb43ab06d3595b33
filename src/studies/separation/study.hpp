#pragma once

#include "guardband/studies/registry.hpp"

namespace guardband::studies::separation {

/// `study = "separation"`.
[[nodiscard]] StudyKind kind();

}  // namespace guardband::studies::separation
