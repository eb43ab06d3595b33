#include "engine/instruction_sets.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "guardband/core/error.hpp"
#include "guardband/core/instruction_set.hpp"

namespace guardband::engine {

InstructionSetChoice agree_on_instruction_set(const Ranks& ranks, const InstructionSetWish& wish,
                                              const std::function<void()>& check_kernels) {
  const std::string wanted = ranks.broadcast(wish.name);
  const std::string source = ranks.broadcast(wish.source);
  std::vector<std::string> names;
  std::vector<std::string> faults;
  for (std::int64_t sets = ranks.common_bits(core::available_instruction_sets()); sets != 0;
       sets &= sets - 1) {
    const std::string& name = names.emplace_back(core::instruction_set_name(sets));
    if (!wanted.empty() && name != wanted) continue;
    core::use_instruction_sets(sets);
    try {
      if (check_kernels) ranks.together(check_kernels);
      return {name, faults};
    } catch (const std::exception& error) {
      faults.push_back(fmt::format(
          "the instruction set {} gives wrong answers, and is not used: {}", name, error.what()));
    }
  }
  if (!faults.empty()) throw std::runtime_error(fmt::format("{}", fmt::join(faults, "; ")));
  if (source.empty()) {
    throw core::InputError(
        fmt::format("--instruction-set: {} is not among those that every rank has, which are {}",
                    wanted, fmt::join(names, ", ")));
  }
  throw core::InputError(
      {source},
      fmt::format("was computed with the instruction set {}, which not every rank has", wanted));
}

}  // namespace guardband::engine
