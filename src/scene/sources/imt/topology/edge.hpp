#pragma once

#include "scene/motion/motion.hpp"
#include "scene/sources/imt/topology/topology.hpp"

namespace guardband::scene {

/// From a station to the nearest cell of a grid, point of a region, or else base station; 0 within
/// the network. A ring is taken where it comes nearest. NaN for a satellite.
[[nodiscard]] double distance_from_edge_m(const Topology& topology, const Motion& motion);

}  // namespace guardband::scene
