#pragma once

#include <optional>

#include "scene/receiver.hpp"
#include "scene/sources/imt/channels.hpp"

namespace guardband::studies::monte_carlo {

/// What a neighbour has as a receiver.
struct Victim {
  scene::Receiver receiver;
  /// For each of the network's channels. An altimeter's depends on where the carrier is.
  std::vector<scene::Selectivity> selectivities{};
  std::optional<double> own_limit_dbw{};  ///< For a criterion that gives no level.
  bool reports_pfd = false;
  /// In TDD, whether it sees the mean of the two directions, or one of them in each snapshot.
  bool sees_mean = true;
  core::Location freq_where{};  ///< The line that gives it its frequency.

  /// How much a direction counts, in a snapshot that drew `drawn`.
  [[nodiscard]] double weight_of(const scene::Network& network, scene::LinkDirection link,
                                 scene::LinkDirection drawn) const {
    if (sees_mean) return network.share_of(link);
    return link == drawn ? 1.0 : 0.0;
  }
};

/// The keys that a victim has and an interferer has not.
[[nodiscard]] job::Keys victim_keys();
/// Does nothing if the table names none.
void apply_named_preset(const job::Section& table);
/// It fills in the table's presets, so call it before any other key of that table is read.
[[nodiscard]] Victim read_victim(const job::Section& job, const job::Section& table,
                                 const scene::Deployment& deployment);

}  // namespace guardband::studies::monte_carlo
