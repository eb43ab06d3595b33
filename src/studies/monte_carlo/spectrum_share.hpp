#pragma once

// How much of a transmitter's power a receiver takes in, given their bands.

#include <algorithm>
#include <optional>
#include <vector>

#include "guardband/job/section.hpp"
#include "scene/sources/imt/network.hpp"

namespace guardband::studies::monte_carlo {

/// The power that passes between the network and another system in one direction of the network, in
/// mW at the antenna of the network's end, by the gain that it meets there. A user's is at full
/// power.
struct SpectrumShare {
  std::vector<double> beam_mw;  ///< For each user of a station, through that beam.
  double element_mw = 0.0;      ///< Through a single element. A station sends it once.
  /// Of a transmitting terminal, when unwanted emissions are all that the victim takes in.
  std::optional<double> unwanted_dbm;
  std::string mask_edition;

  [[nodiscard]] bool uses_beams() const {
    return std::any_of(beam_mw.begin(), beam_mw.end(),
                       [](double power_mw) { return power_mw > 0.0; });
  }
  [[nodiscard]] bool is_unfocused() const { return element_mw > 0.0 && !uses_beams(); }
};

[[nodiscard]] job::Key emission_key();

struct Receiving {
  radio::Band band;
  std::optional<double> acs_db;
};

[[nodiscard]] SpectrumShare share_into_victim(const job::Section& emission,
                                              const scene::Network& network,
                                              scene::LinkDirection link, bool is_indoors,
                                              const Receiving& victim);

struct Sending {
  radio::Band band;
  double power_dbm = 0.0;  ///< Over its whole band.
  std::optional<double> aclr_db;
};

[[nodiscard]] SpectrumShare share_into_network(const job::Section& emission,
                                               const scene::Network& network,
                                               scene::LinkDirection link,
                                               const Sending& interferer);

}  // namespace guardband::studies::monte_carlo
