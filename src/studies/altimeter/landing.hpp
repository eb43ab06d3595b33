#pragma once

#include <cstdint>
#include <vector>

#include "guardband/engine/study.hpp"
#include "studies/altimeter/flight.hpp"

namespace guardband::studies::altimeter {

/// Landings under given levels of desensitisation.
class Landing {
 public:
  Landing(const job::Section& interference, const Flight& flight);

  void add_trial(const Flight& flight, std::uint64_t seed, std::uint64_t trial,
                 engine::Partial& partial) const;
  /// The tables `landing` and `profile`.
  void report(const Flight& flight, std::uint64_t seed, const engine::Partial& partial,
              results::Findings& findings) const;

 private:
  std::vector<double> levels_db_;
};

}  // namespace guardband::studies::altimeter
