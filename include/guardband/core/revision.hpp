#pragma once

// Revisions of the numerical model. docs/revisions.md lists what each one corrected.

#include <array>
#include <string_view>

namespace guardband::core {

/// It rises with each release that gives other numbers for a job that ran before.
inline constexpr int model_revision = 2;

/// A key whose default a correction has changed. The values are TOML, without quotes.
struct ChangedDefault {
  std::string_view key;
  std::string_view before;   ///< Empty for a default that comes from the `file` beside it, and so
                             ///< may be anything.
  std::string_view after{};  ///< The key may also be absent afterwards.

  bool operator==(const ChangedDefault&) const = default;
};

/// A change to the model after which earlier work differs from what the program computes now.
struct Correction {
  int revision;  ///< The first that has it.
  std::string_view name;
  std::string_view effect;
  std::array<ChangedDefault, 3> changed_defaults{};

  bool operator==(const Correction&) const = default;
};

}  // namespace guardband::core
