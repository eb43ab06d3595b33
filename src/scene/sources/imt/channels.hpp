#pragma once

// Real sites differ in channel, power and antenna. The stations of each channel are worked out
// together, as a network of their own.

#include <limits>
#include <memory>
#include <vector>

#include "scene/sources/imt/network.hpp"
#include "scene/sources/listed.hpp"

namespace guardband::scene {

struct SiteChannel {
  Network network;
  /// Its stations, by their numbers.
  std::size_t first = 0;
  std::size_t end = std::numeric_limits<std::size_t>::max();
  std::vector<double> powers_dbm{
      network.bs.max_power_dbm};  ///< The different ones that they conduct.
};

/// Stations are numbered by channel, then by antenna, and then as their list has them.
struct ListedSites {
  geo::SiteTable table;
  // For each station.
  std::vector<std::size_t> rows{};
  std::vector<const radio::Array*> arrays{};  ///< Null for that of the job.
  core::Numbers power_index{};                ///< Among the powers of its channel.

  std::vector<std::shared_ptr<const radio::Array>> own_arrays{};
  bool has_own_channels = false;
  bool has_own_powers = false;
};

/// A network on all its channels.
struct Deployment {
  Network network;  ///< As the job has it.
  std::vector<SiteChannel> channels{};
  std::shared_ptr<const ListedSites> sites{};  ///< Null unless they come from a list.

  [[nodiscard]] bool has_own_radios() const {
    return sites && (sites->has_own_channels || sites->has_own_powers);
  }
};

[[nodiscard]] job::Key sites_key();

/// [network], [bs] and [ue], and topology.sites if the topology is of that kind.
[[nodiscard]] Deployment read_deployment(const job::Section& job, const GroundReader& ground);

}  // namespace guardband::scene
