#pragma once

#include "guardband/results/findings.hpp"
#include "studies/coordination/links/worst_positions.hpp"

namespace guardband::studies::coordination {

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
