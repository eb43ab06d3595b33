#pragma once

#include <vector>

#include "guardband/engine/partial.hpp"
#include "guardband/engine/ranks.hpp"

namespace guardband::engine {

struct TileOwner {
  results::TileIndex tile;
  int rank = 0;
};

/// Given the tiles that each rank holds, and some that none may hold. The owner of a tile is one of
/// its holders, unless all those own their even share already.
[[nodiscard]] std::vector<TileOwner> choose_owners(
    const std::vector<std::vector<results::TileIndex>>& held_by_rank,
    const std::vector<results::TileIndex>& further);

/// Merges every tile of the ranks' partials on its owner, and gives those that this rank owns. All
/// ranks call it, and only rank 0's `further` tiles count.
std::vector<results::TileIndex> send_tiles_to_owners(
    const Ranks& ranks, Partial& partial, const std::vector<results::TileIndex>& further = {});

}  // namespace guardband::engine
