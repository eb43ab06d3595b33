#pragma once

#include <cstdint>
#include <vector>

#include "scene/sources/imt/network.hpp"
#include "scene/sources/imt/topology/topology.hpp"
#include "studies/monte_carlo/other_system.hpp"

namespace guardband::studies::monte_carlo {

/// All that decides what happens in a snapshot.
struct Scenario {
  /// KPIs take every pair of a station and a user, and hold the whole network at once.
  static constexpr double max_users_with_kpis = 200'000;
  static constexpr std::size_t max_other_systems = 100;

  std::uint64_t seed = 0;
  scene::Network network;
  scene::Topology topology;
  std::vector<OtherSystem> systems;  ///< The victims, then the interferers.
  std::size_t victim_count = 0;

  [[nodiscard]] bool has_interferers() const { return systems.size() > victim_count; }
  /// Of another system, or of the network for the index after the last.
  [[nodiscard]] std::string name_of(std::size_t subject) const {
    return subject < systems.size() ? systems[subject].name : "network";
  }
};

[[nodiscard]] job::Keys scenario_keys();
[[nodiscard]] Scenario read_scenario(const job::Section& job);

}  // namespace guardband::studies::monte_carlo
