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

/// What passes between a neighbour and the stations of one channel, and how.
struct ChannelLink {
  scene::SignalPaths paths{};
  std::array<Coupling, 2>
      couplings{};  ///< By the network's direction, for the channel's first power.
  /// By direction, and then by the path that they take.
  std::array<std::vector<BeamPowers>, 2> powers_by_path{};
  bool is_idle =
      false;  ///< Whether nothing passes and nothing is recorded, so that its paths are not traced.

  [[nodiscard]] const Coupling& coupling(scene::LinkDirection link) const {
    return couplings[static_cast<std::size_t>(link)];
  }
  [[nodiscard]] const std::vector<BeamPowers>& powers(scene::LinkDirection link) const {
    return powers_by_path[static_cast<std::size_t>(link)];
  }
};

/// A victim of the network, or an interferer into it.
struct Neighbour {
  scene::RemoteStation station;
  bool is_interferer = false;
  std::vector<ChannelLink> channels{};
  std::vector<std::string> terrain_notes{};
  bool is_reached = true;  ///< Whether power passes in each direction of the network.
  std::optional<std::string> list_name{};  ///< If it is a row of a list: the name of its [victim].

  /// One of its paths, which differ in frequency alone.
  [[nodiscard]] const scene::InterferencePath& path() const {
    return channels.front().paths.first();
  }
};

/// [[victim]], [[interferer]], [path] and [terrain].
[[nodiscard]] job::Keys neighbour_keys();

/// What has been read of a neighbour before its paths can be.
struct NeighbourOutline {
  job::Section table;
  job::Section path;
  std::size_t list_size = 0;  ///< 0 unless it is a row of a list.
  scene::Motion motion{};
  const Victim* victim = nullptr;  ///< Null for an interferer.
  bool has_own_draws = false;
};

[[nodiscard]] Neighbour read_neighbour(const job::Section& job, const NeighbourOutline& outline,
                                       const scene::Deployment& deployment,
                                       const scene::Topology& topology);

}  // namespace guardband::studies::monte_carlo
