#pragma once

#include <optional>

#include "guardband/engine/cases.hpp"

namespace guardband::engine {

/// About how long one core of this machine would take for all the cases, by timing a few items of a
/// few. Nothing if their items are not known beforehand.
[[nodiscard]] std::optional<double> forecast_core_s(Cases& cases);

}  // namespace guardband::engine
