#pragma once

#include <cstdint>
#include <vector>

#include "scene/sources/airport/steered_sectors.hpp"
#include "studies/altimeter/aircraft.hpp"
#include "studies/altimeter/descent_plan.hpp"

namespace guardband::studies::altimeter {

using scene::ByRule;
inline constexpr ByRule<const char*> rule_names{"off", "on"};

/// The base stations near a runway, as the altimeter receives them at each altitude of a flight.
class AirportNetwork {
 public:
  struct Trial {
    std::uint64_t seed;
    std::uint64_t number;
    std::vector<scene::SteeredSectors::Sector> sectors;
  };

  AirportNetwork(const job::Section& job, const Aircraft& aircraft, const DescentPlan& plan);

  /// It is the same whatever the altimeter.
  [[nodiscard]] Trial draw(std::uint64_t seed, std::uint64_t number) const {
    return {seed, number, sectors_.draw(seed, number)};
  }

  /// The power that counts against each limit, in mW.
  [[nodiscard]] ByRule<ByLimit<double>> powers_at(std::size_t altitude_index,
                                                  const Trial& trial) const;

  /// The budget of each beam of each sector, at each altitude, without the rule and with it.
  [[nodiscard]] results::Table budget_table(const Trial& trial) const;

  [[nodiscard]] const scene::SteeredSectors& sectors() const { return sectors_; }
  /// Of a sector with the job's own radio. The limits are the same for all.
  [[nodiscard]] const ByLimit<Exposure>& exposures() const { return exposures_.front(); }
  [[nodiscard]] const scene::InterferencePath& path() const {
    return altitudes_.front().paths.front().first();
  }

 private:
  struct Altitude {
    scene::Pose pose;
    std::vector<scene::SignalPaths> paths{};  ///< One for each channel.
  };

  [[nodiscard]] scene::SteeredSectors::Target target(const Altitude& altitude,
                                                     const scene::Pose& pose,
                                                     std::size_t radio) const {
    return {pose, antenna_, altitude.paths[channels_[radio]], exposures_[radio].overload.power};
  }

  [[nodiscard]] scene::Pose pose_in(const Trial& trial, const Altitude& altitude) const {
    return attitude_.turned(altitude.pose, {{trial.seed, "altimeter attitude"}, trial.number});
  }

  scene::SteeredSectors sectors_;
  scene::Attitude attitude_;
  scene::Antenna antenna_;
  // One for each of the sectors' radios.
  std::vector<ByLimit<Exposure>> exposures_;
  std::vector<std::size_t> channels_;
  std::vector<Altitude> altitudes_;
};

}  // namespace guardband::studies::altimeter
