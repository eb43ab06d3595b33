#pragma once

#include <cstdint>

#include "guardband/engine/study.hpp"
#include "scene/judgement.hpp"
#include "studies/altimeter/airport_network.hpp"
#include "studies/altimeter/flight.hpp"

namespace guardband::studies::altimeter {

/// Landings among base stations, each flown without the airport rule and with it.
class Approach {
 public:
  Approach(const job::Section& job, const Aircraft& aircraft, const Flight& flight);

  void add_trial(const Flight& flight, std::uint64_t seed, std::uint64_t trial,
                 engine::Partial& partial) const;
  /// The table `approach`, and the distribution of desensitisation at each altitude.
  void report(const Flight& flight, const engine::Partial& partial,
              results::Findings& findings) const;

  [[nodiscard]] results::Table replay(std::uint64_t seed, std::uint64_t trial) const {
    return network_.budget_table(network_.sectors().draw(seed, trial));
  }

 private:
  /// The table `criteria`, and each criterion's verdict where its margin is least.
  void report_criteria(const Flight& flight, const engine::Partial& partial,
                       results::Findings& findings) const;

  AirportNetwork network_;
  std::vector<scene::Criterion> criteria_;
  scene::Population population_;
};

}  // namespace guardband::studies::altimeter
