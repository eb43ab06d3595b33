#pragma once

// Whether saved work belongs to the job in hand, whichever release made it.

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "guardband/core/revision.hpp"
#include "guardband/engine/cases.hpp"

namespace guardband::engine {

struct RunIdentity {
  std::string job;  ///< Resolved.
  std::string kernel;
  std::string instruction_set;
  std::map<std::string, std::string> sha256_by_input{};
  /// The oldest revision that computed any of the work. It alone may differ between runs that join.
  int model_revision = core::model_revision;

  bool operator==(const RunIdentity&) const = default;
};

/// The identity of a run of these cases on this instruction set. All ranks call it, and share
/// the reading of the input files; only rank 0 gets their checksums.
[[nodiscard]] RunIdentity identity_of(const Ranks& ranks, const Cases& cases, core::Kernel kernel,
                                      const std::string& instruction_set);

/// Something that forbids joining two pieces of work.
struct Difference {
  std::string thing;
  std::string before;
  std::string after;

  [[nodiscard]] std::string sentence() const;
};

struct Comparison {
  std::vector<Difference> differences;  ///< From the saved work to the job in hand.
  std::vector<std::string> warnings;    ///< One for each correction that the saved work lacks.
};

/// `now` is the identity of `cases`, and `source` the file of the saved work. `free_key` may
/// differ.
[[nodiscard]] Comparison compare(const RunIdentity& saved, const std::filesystem::path& source,
                                 const RunIdentity& now, const Cases& cases,
                                 const std::string& free_key);

}  // namespace guardband::engine
