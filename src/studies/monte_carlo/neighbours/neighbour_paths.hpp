#pragma once

#include "studies/monte_carlo/neighbours/neighbour.hpp"

namespace guardband::studies::monte_carlo {

/// Gives a neighbour that has its couplings the paths between it and the network, and checks them.
void read_neighbour_paths(const job::Section& job, const NeighbourOutline& outline,
                          const scene::Network& network, const scene::Topology& topology,
                          Neighbour& neighbour);

}  // namespace guardband::studies::monte_carlo
