#pragma once

#include <optional>
#include <string>
#include <vector>

#include "studies/monte_carlo/contributors/named_sites.hpp"
#include "studies/monte_carlo/neighbours/neighbour.hpp"

namespace guardband::studies::monte_carlo {

/// The topology is a thin copy of the job's network. Both are made of independent units that are
/// alike: a hotspot in every cell, or some of a region's stations.
struct Thinning {
  static constexpr std::size_t units_drawn = 8;

  std::size_t stations_per_unit = 0;  ///< Those of a unit have neighbouring numbers.
  double unit_count = 0.0;            ///< Of the job's own network.
  /// The standard deviation of that count, where a fraction is the chance of one more station.
  double count_spread = 0.0;
};

/// All that decides what happens in a snapshot.
struct Scenario : scene::Deployment {
  /// KPIs take every pair of a station and a user, and hold the whole network at once.
  static constexpr double max_users_with_kpis = 200'000;
  static constexpr std::size_t max_neighbours = 100;
  static constexpr std::size_t max_listed_victims = 2000;

  std::uint64_t seed = 0;
  scene::Topology topology{};
  std::vector<Neighbour> neighbours{};  ///< The victims, then the interferers.
  std::vector<Victim> victims{};        ///< The receivers of the first of them.

  std::optional<Thinning> thinning{};

  NamedSites named_sites{};
  core::Numbers cuts_db{};  ///< Off what each station puts into victims; empty for none.

  [[nodiscard]] bool has_interferers() const { return neighbours.size() > victims.size(); }
  [[nodiscard]] bool is_listed(std::size_t subject) const {
    return subject < neighbours.size() && neighbours[subject].list_name;
  }
  /// Of a neighbour, or of the network for the index after the last.
  [[nodiscard]] std::string name_of(std::size_t subject) const {
    return subject < neighbours.size() ? neighbours[subject].station.name : "network";
  }
};

[[nodiscard]] job::Keys scenario_keys();
[[nodiscard]] Scenario read_scenario(const job::Section& job);

}  // namespace guardband::studies::monte_carlo
