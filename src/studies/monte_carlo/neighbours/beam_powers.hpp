#pragma once

// How the power that passes between the network and a neighbour falls on the beams of a station.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "scene/sources/imt/network.hpp"

namespace guardband::studies::monte_carlo {

/// In mW at the antenna of the network's end, by the gain that it meets there. A user's is at full
/// power.
struct BeamPowers {
  std::vector<double> beam_mw;  ///< For each user of a station, through that beam.
  double element_mw = 0.0;      ///< Through a single element. A station sends it once.
  /// Where stations differ in power, those are the greatest, and these give each power's share of
  /// them.
  std::vector<core::Numbers> beam_shares{};
  core::Numbers element_shares{};

  [[nodiscard]] bool uses_beams() const {
    return std::ranges::any_of(beam_mw, [](double power_mw) { return power_mw > 0.0; });
  }
  [[nodiscard]] bool is_unfocused() const { return element_mw > 0.0 && !uses_beams(); }
  [[nodiscard]] bool is_none() const { return element_mw == 0.0 && !uses_beams(); }
  void add(const BeamPowers& other);
};

/// From those of each of a channel's powers.
[[nodiscard]] BeamPowers over_all_powers(const std::vector<BeamPowers>& by_power);

/// What passes in one direction of the network.
struct Coupling {
  BeamPowers carrier;
  BeamPowers unwanted;
  /// Of a transmitting terminal, when unwanted emissions are all that the victim takes in.
  std::optional<double> unwanted_dbm{};
  std::string mask_edition{};
};

[[nodiscard]] job::Key emission_key();

/// One of the network's transmitters at full power.
struct Sender {
  const scene::Network& network;
  scene::LinkDirection link;
  double power_dbm;
  bool is_indoors;
  bool has_listed_channel;  ///< The job's author may not have known that it needs a mask.
};

[[nodiscard]] Coupling coupling_into_victim(const job::Section& emission, const Sender& sender,
                                            const scene::Selectivity& victim);
[[nodiscard]] Coupling coupling_into_network(const job::Section& emission,
                                             const scene::Network& network,
                                             scene::LinkDirection link,
                                             const scene::Emission& interferer);

}  // namespace guardband::studies::monte_carlo
