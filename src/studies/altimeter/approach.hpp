#pragma once

#include <cstdint>

#include "guardband/engine/study.hpp"
#include "studies/altimeter/flight.hpp"
#include "studies/altimeter/network.hpp"

namespace guardband::studies::altimeter {

/// Landings among base stations, each flown without the airport rule and with it.
class Approach {
 public:
  Approach(const job::Section& job, const radio::Altimeter& altimeter, const Flight& flight);

  void add_trial(const Flight& flight, std::uint64_t seed, std::uint64_t trial,
                 engine::Partial& partial) const;
  /// The table `approach`, and the distribution of desensitisation at each altitude.
  void report(const Flight& flight, const engine::Partial& partial,
              results::Findings& findings) const;

 private:
  Network network_;
  Stress limit_;
};

}  // namespace guardband::studies::altimeter
