#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "guardband/engine/ranks.hpp"

namespace guardband::engine {

struct InstructionSetWish {
  std::string name{};              ///< Empty for the best.
  std::filesystem::path source{};  ///< The earlier work that has it, unless the user named it.
};

struct InstructionSetChoice {
  std::string name;
  std::vector<std::string> warnings;  ///< One for each better set that failed its check.
};

/// Makes all ranks use the set that rank 0 wishes for, or else the best that they all have and on
/// which `check_kernels`, if there is one, does not throw.
[[nodiscard]] InstructionSetChoice agree_on_instruction_set(
    const Ranks& ranks, const InstructionSetWish& wish, const std::function<void()>& check_kernels);

}  // namespace guardband::engine
