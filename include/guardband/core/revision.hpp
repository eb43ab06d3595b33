#pragma once

// Revisions of the numerical model. docs/revisions.md lists what each one corrected.

#include <string_view>

namespace guardband::core {

/// It rises with each release that gives other numbers for a job that ran before.
inline constexpr int model_revision = 2;

/// A change to the model after which earlier work differs from what the program computes now.
struct Correction {
  int revision;  ///< The first that has it.
  std::string_view name;
  std::string_view effect;
  /// If it changed a default: how the names of the keys start that may differ from an earlier
  /// job's.
  std::string_view key_start{};

  bool operator==(const Correction&) const = default;
};

}  // namespace guardband::core
