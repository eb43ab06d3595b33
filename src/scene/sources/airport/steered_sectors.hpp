#pragma once

// The base stations near a runway, as a source. Unlike those of an IMT network, their users may be
// high in buildings and send nothing, and each beam is steered twice: freely, and by the airport
// rule.

#include <array>
#include <vector>

#include "scene/link.hpp"
#include "scene/sources/airport/layout.hpp"
#include "scene/sources/user_spread.hpp"

namespace guardband::scene {

/// Something without the airport rule, and with it.
template <class Value>
using ByRule = std::array<Value, 2>;

/// How busy sectors are, and where their beams point.
struct SectorUse {
  double load = 1.0;
  std::int64_t user_count = 1;
  UserSpread spread{};
  double radius_m = 0.0;
  double user_height_m = 0.0;
  double elevated_share = 0.0;  ///< Of users whose height is uniform up to `max_height_m`.
  double max_height_m = 0.0;
};

class SteeredSectors {
 public:
  /// The tables [runway] and [network].
  [[nodiscard]] static job::Keys keys();
  SteeredSectors(const job::Section& network, AirportLayout layout);

  [[nodiscard]] const AirportLayout& layout() const { return layout_; }
  struct Radio {
    Emission emission;  ///< Of one sector.
    radio::Array array;
    bool unwanted_is_beamformed = false;
  };
  /// As BaseStation::radio counts them.
  [[nodiscard]] const std::vector<Radio>& radios() const { return radios_; }

  struct Sector {
    BaseStation station;
    radio::Facing<double> panel;
    std::vector<ByRule<radio::Beam<double>>> beams{};  ///< One for each user.
    PathDraws<double> draws{};
    double item_time_draw = 0.0;  ///< For a share of time that all paths of an item have.
  };
  /// Those that are active in an item.
  [[nodiscard]] std::vector<Sector> draw(std::uint64_t seed, std::uint64_t item) const;

  /// A receiver in one place, and what passes into it from the sector's radio.
  struct Target {
    const Pose& pose;
    const Antenna& antenna;
    const SignalPaths& paths;
    const CoupledPower& power;
  };
  /// The share of a sector's power in each of the two signals that reaches the receiver's input.
  [[nodiscard]] ByRule<std::array<double, signals.size()>> couplings(const Sector& sector,
                                                                     const Target& target) const;
  /// The same term by term: a budget for each signal and beam.
  [[nodiscard]] ByRule<std::vector<Budget>> budgets(const Sector& sector,
                                                    const Target& target) const;

 private:
  /// What the beams of one sector share on their way to a receiver.
  struct SectorPath {
    Budget budget;                    ///< For 0 dBm, and a sector of 0 dBi.
    radio::Direction<double> seen{};  ///< The ray, in the panel's frame.
    double element_dbi = 0.0;
  };

  /// Calls `visit` with the path of each signal that has power.
  template <class Visit>
  void for_each_path(const Sector& sector, const Target& target, const Visit& visit) const;
  [[nodiscard]] radio::Gain<double> gain_of(const Sector& sector, const SectorPath& path,
                                            const radio::Beam<double>& beam) const;

  AirportLayout layout_;
  std::vector<Radio> radios_;
  SectorUse use_;
  double feeder_loss_db_;
};

}  // namespace guardband::scene
