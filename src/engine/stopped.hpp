#pragma once

#include <exception>

namespace guardband::engine {

/// Leaves a run's work when its caller asks for a stop. `Ranks::together` carries it to all ranks.
struct Stopped : std::exception {};

}  // namespace guardband::engine
