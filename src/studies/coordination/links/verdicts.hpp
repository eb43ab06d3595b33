#pragma once

#include "guardband/results/findings.hpp"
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

struct ReceiverVerdict {
  WorstPosition worst;
  double limit_dbw = 0.0;
  std::vector<scene::Budget> budgets;  ///< Empty if no power passes.

  [[nodiscard]] double margin_db() const { return limit_dbw - scene::interference_dbw(budgets); }
};

/// The verdicts are by receiver, and then by criterion.
[[nodiscard]] results::Findings gather_findings(
    const ListedReceivers& receivers, const std::vector<std::vector<ReceiverVerdict>>& verdicts);

}  // namespace guardband::studies::coordination
