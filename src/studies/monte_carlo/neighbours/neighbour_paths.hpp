#pragma once

#include "studies/monte_carlo/neighbours/neighbour.hpp"

namespace guardband::studies::monte_carlo {

/// Fills in the paths of a channel whose couplings are known.
void read_channel_paths(const job::Section& job, const NeighbourOutline& outline,
                        const scene::Network& network, const scene::Topology& topology,
                        ChannelLink& channel);

/// Checks the terrain under all of a neighbour's paths, and gives the lines for `guardband check`.
[[nodiscard]] std::vector<std::string> require_terrain(const scene::Motion& motion,
                                                       const scene::Topology& topology);

}  // namespace guardband::studies::monte_carlo
