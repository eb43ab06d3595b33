#pragma once

#include <memory>

#include "guardband/engine/study.hpp"

namespace guardband::studies::coordination {

/// The items of the first, then those of the second. Their tallies must have different names, and
/// neither may have a stop rule. Only the second may have stages or maps, and the margins are
/// those of the first. What both find is kept once.
[[nodiscard]] std::unique_ptr<engine::Study> one_after_another(
    std::unique_ptr<engine::Study> first, std::unique_ptr<engine::Study> second);

}  // namespace guardband::studies::coordination
