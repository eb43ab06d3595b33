#pragma once

#include <array>
#include <string>
#include <vector>

#include "scene/paths/signal_paths.hpp"
#include "scene/remote_station.hpp"
#include "scene/sources/imt/topology/topology.hpp"
#include "studies/monte_carlo/neighbours/beam_powers.hpp"
#include "studies/monte_carlo/neighbours/victim.hpp"

namespace guardband::studies::monte_carlo {

/// A victim of the network, or an interferer into it. Its `kind` does no more than set defaults.
struct Neighbour {
  scene::RemoteStation station;
  bool is_interferer = false;
  scene::SignalPaths paths{};
  std::array<Coupling, 2> couplings{};  ///< By the network's direction.
  /// The same powers, by direction and then by the path that they take.
  std::array<std::vector<BeamPowers>, 2> powers_by_path{};
  std::vector<std::string> terrain_notes{};

  [[nodiscard]] const Coupling& coupling(scene::LinkDirection link) const {
    return couplings[static_cast<std::size_t>(link)];
  }
  [[nodiscard]] const std::vector<BeamPowers>& powers(scene::LinkDirection link) const {
    return powers_by_path[static_cast<std::size_t>(link)];
  }
};

/// [[victim]], [[interferer]], [path] and [terrain].
[[nodiscard]] job::Keys neighbour_keys();

/// What has been read of a neighbour before its paths can be.
struct NeighbourOutline {
  job::Section table;
  job::Section path;
  scene::Motion motion{};
  const Victim* victim = nullptr;  ///< Null for an interferer.
  bool has_own_draws = false;
};

[[nodiscard]] Neighbour read_neighbour(const job::Section& job, const NeighbourOutline& outline,
                                       const scene::Network& network,
                                       const scene::Topology& topology);

}  // namespace guardband::studies::monte_carlo
