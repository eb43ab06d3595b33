#include "guardband/core/instruction_set.hpp"

#include <hwy/targets.h>

namespace guardband::core {

std::int64_t available_instruction_sets() {
  static const std::int64_t sets = hwy::SupportedTargets() & HWY_TARGETS;
  return sets;
}

void use_instruction_sets(std::int64_t sets) {
  // Ask first: once sets are disabled, Highway no longer reports them.
  const std::int64_t usable = available_instruction_sets() & sets;
  hwy::DisableTargets(~usable);
  hwy::GetChosenTarget().Update(usable);
}

std::string instruction_set_name(std::int64_t sets) {
  // Highway gives the better sets the lower bits.
  return hwy::TargetName(sets & -sets);
}

}  // namespace guardband::core
