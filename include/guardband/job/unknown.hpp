#pragma once

#include <cstddef>
#include <string>

#include "guardband/core/error.hpp"
#include "guardband/job/keys.hpp"
#include "guardband/job/section.hpp"

namespace guardband::job {

/// What a job's [solve] asks for: the value of a key at which a criterion is just met.
struct Unknown {
  std::string key;
  double from = 0.0;  ///< Below `to`.
  double to = 0.0;
  bool is_whole = false;  ///< Whether the key takes whole numbers alone.
  std::size_t step_count = 0;
  std::string criterion{};  ///< Empty for all of them.
  core::Location where{};
  core::Location criterion_where{};
};

[[nodiscard]] Key solve_key();

/// `keys` are those of the whole job.
[[nodiscard]] Unknown read_unknown(const Section& solve, const Keys& keys);

}  // namespace guardband::job
