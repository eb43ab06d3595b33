#pragma once

#include <array>
#include <vector>

#include "scene/paths/signal_paths.hpp"
#include "studies/altimeter/aircraft.hpp"
#include "studies/altimeter/layout.hpp"

namespace guardband::studies::altimeter {

/// Something without the airport rule, and with it.
template <class Value>
using ByRule = std::array<Value, 2>;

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
  };
  struct Trial {
    std::vector<SteeredSector> sectors;  ///< Those that are active.
    double time_draw = 0.0;
  };
  [[nodiscard]] Trial draw(std::uint64_t seed, std::uint64_t trial) const;

  /// The power that counts against each limit, in mW.
  [[nodiscard]] ByRule<ByLimit<double>> powers_at(std::size_t altitude_index,
                                                  const Trial& trial) const;

  [[nodiscard]] const Layout& layout() const { return layout_; }
  /// Of one sector.
  [[nodiscard]] const ByLimit<Exposure>& exposures() const { return exposures_; }
  [[nodiscard]] const scene::InterferencePath& path() const { return paths_.front().first(); }

 private:
  void read_paths(const job::Section& job, double carrier_mhz, double receiver_mhz);
  /// From a sector's output to the altimeter's input, as a power ratio.
  [[nodiscard]] ByRule<double> coupling(scene::Signal signal, const scene::InterferencePath& path,
                                        scene::PathQuery<double> query,
                                        const SinCos<double>& azimuth, const SteeredSector& sector,
                                        double time_draw) const;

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
