#pragma once

#include <cstddef>
#include <vector>

#include "studies/coordination/links/receivers.hpp"

namespace guardband::studies::coordination {

/// Where the station does most harm to one receiver, by one criterion.
struct WorstPosition {
  std::size_t position = 0;
  /// An estimate of how much less the margin may be between the positions.
  double error_db = 0.0;
};

/// One for each criterion. Of equal positions, the first is taken.
[[nodiscard]] std::vector<WorstPosition> find_worst_positions(const ListedReceivers& receivers,
                                                              const ListedReceiver& receiver);

}  // namespace guardband::studies::coordination
