#pragma once

#include <vector>

#include "scene/sources/airport/steered_sectors.hpp"
#include "studies/altimeter/aircraft.hpp"
#include "studies/altimeter/flight.hpp"

namespace guardband::studies::altimeter {

using scene::ByRule;
inline constexpr ByRule<const char*> rule_names{"off", "on"};

/// The base stations near a runway, as the altimeter receives them at each altitude of a flight.
class AirportNetwork {
 public:
  using Trial = std::vector<scene::SteeredSectors::Sector>;

  AirportNetwork(const job::Section& job, const Aircraft& aircraft, const Flight& flight);

  /// The power that counts against each limit, in mW.
  [[nodiscard]] ByRule<ByLimit<double>> powers_at(std::size_t altitude_index,
                                                  const Trial& trial) const;

  /// The budget of each beam of each sector, at each altitude, without the rule and with it.
  [[nodiscard]] results::Table budget_table(const Trial& trial) const;

  [[nodiscard]] const scene::SteeredSectors& sectors() const { return sectors_; }
  /// Of one sector.
  [[nodiscard]] const ByLimit<Exposure>& exposures() const { return exposures_; }
  [[nodiscard]] const scene::InterferencePath& path() const {
    return targets_.front().paths.first();
  }

 private:
  scene::SteeredSectors sectors_;
  ByLimit<Exposure> exposures_;
  std::vector<scene::SteeredSectors::Target> targets_;  ///< The altimeter at each altitude.
};

}  // namespace guardband::studies::altimeter
