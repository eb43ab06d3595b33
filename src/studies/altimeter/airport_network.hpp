#pragma once

#include <array>
#include <vector>

#include "scene/link.hpp"
#include "scene/paths/signal_paths.hpp"
#include "studies/altimeter/aircraft.hpp"
#include "studies/altimeter/layout.hpp"

namespace guardband::studies::altimeter {

/// Something without the airport rule, and with it.
template <class Value>
using ByRule = std::array<Value, 2>;
inline constexpr ByRule<const char*> rule_names{"off", "on"};

/// Beamforming base stations near a runway, as the aircraft on its glide path receives them.
class AirportNetwork {
 public:
  AirportNetwork(const job::Section& job, const Aircraft& aircraft, Layout layout,
                 std::vector<double> altitudes_m);

  /// The tables [runway] and [network].
  [[nodiscard]] static job::Keys keys();

  struct SteeredSector {
    scene::BaseStation station;
    radio::Facing<double> panel;
    std::vector<ByRule<radio::Beam<double>>> beams{};  ///< One for each user.
    scene::PathDraws<double> draws{};
    double time_draw = 0.0;  ///< For a share of time that is drawn for each link.
  };
  struct Trial {
    std::vector<SteeredSector> sectors;  ///< Those that are active.
    double time_draw = 0.0;
  };
  [[nodiscard]] Trial draw(std::uint64_t seed, std::uint64_t trial) const;

  /// The power that counts against each limit, in mW.
  [[nodiscard]] ByRule<ByLimit<double>> powers_at(std::size_t altitude_index,
                                                  const Trial& trial) const;

  /// The budget of each beam of each sector, at each altitude, without the rule and with it.
  [[nodiscard]] results::Table budget_table(const Trial& trial) const;

  [[nodiscard]] const Layout& layout() const { return layout_; }
  /// Of one sector.
  [[nodiscard]] const ByLimit<Exposure>& exposures() const { return exposures_; }
  [[nodiscard]] const scene::InterferencePath& path() const { return paths_.front().first(); }

 private:
  void read_paths(const job::Section& job, double carrier_mhz, double receiver_mhz);
  /// What the beams of one sector share on their way to the aircraft.
  struct SectorPath {
    scene::Budget budget;             ///< For 0 dBm, and a sector of 0 dBi.
    radio::Direction<double> seen{};  ///< The ray, in the panel's frame.
    double element_dbi = 0.0;
  };

  /// Calls `visit` with the path of each signal that has power.
  template <class Visit>
  void for_each_path(const SteeredSector& sector, std::size_t altitude_index, double time_draw,
                     const Visit& visit) const;
  /// Finds what both antennas make of a ray that leaves each end at these elevations.
  void take_gains(const SteeredSector& sector, SinCos<double> azimuth, SinCos<double> out,
                  SinCos<double> back, SectorPath& path) const;
  /// How many of a sector's beams share this signal.
  [[nodiscard]] static std::size_t beam_count(scene::Signal signal, const SteeredSector& sector) {
    // As in the Monte Carlo study, unwanted power counts once, on the first.
    return signal == scene::Signal::carrier ? sector.beams.size() : 1;
  }
  [[nodiscard]] radio::Gain<double> gain_of(const SectorPath& path,
                                            const radio::Beam<double>& beam) const;

  Layout layout_;
  std::vector<double> altitudes_m_;
  scene::Antenna altimeter_antenna_;
  radio::Array array_;
  scene::SectorUse use_;
  bool unwanted_is_beamformed_ = false;
  double feeder_loss_db_ = 0.0;
  ByLimit<Exposure> exposures_;
  std::vector<scene::SignalPaths> paths_;  ///< For each altitude.
};

}  // namespace guardband::studies::altimeter
