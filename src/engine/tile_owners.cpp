#include "engine/tile_owners.hpp"

#include <algorithm>
#include <map>

#include "engine/decisions.hpp"

namespace guardband::engine {
namespace {

using results::TileIndex;

/// What one rank is to do.
struct Orders {
  std::vector<TileIndex> owned;
  std::map<int, std::vector<TileIndex>> to_send;  ///< By their owner.
  int sender_count = 0;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& owned& to_send& sender_count;
  }
};

std::vector<std::string> write_orders(const std::vector<std::vector<TileIndex>>& held_by_rank,
                                      const std::vector<TileIndex>& further) {
  std::vector<Orders> orders(held_by_rank.size());
  std::map<TileIndex, int> owners;
  for (const auto& [tile, owner] : choose_owners(held_by_rank, further)) {
    owners[tile] = owner;
    orders[owner].owned.push_back(tile);
  }
  for (int rank = 0; rank < std::ssize(orders); ++rank) {
    for (const TileIndex tile : held_by_rank[rank]) {
      if (owners[tile] != rank) orders[rank].to_send[owners[tile]].push_back(tile);
    }
    for (const auto& [owner, tiles] : orders[rank].to_send) ++orders[owner].sender_count;
  }
  std::vector<std::string> archives(orders.size());
  std::ranges::transform(orders, archives.begin(), to_archive<Orders>);
  return archives;
}

}  // namespace

std::vector<TileOwner> choose_owners(const std::vector<std::vector<TileIndex>>& held_by_rank,
                                     const std::vector<TileIndex>& further) {
  std::map<TileIndex, std::vector<int>> holders;
  for (const TileIndex tile : further) holders[tile];
  for (int rank = 0; rank < std::ssize(held_by_rank); ++rank) {
    for (const TileIndex tile : held_by_rank[rank]) holders[tile].push_back(rank);
  }
  std::vector<TileOwner> owners;
  owners.reserve(holders.size());
  for (const auto& [tile, ranks] : holders) owners.push_back({tile, -1});
  // Those with the least choice go first.
  std::ranges::stable_sort(owners, {},
                           [&](const TileOwner& one) { return holders[one.tile].size(); });

  const std::size_t share = (owners.size() + held_by_rank.size() - 1) / held_by_rank.size();
  std::vector<std::size_t> loads(held_by_rank.size());
  for (auto& [tile, owner] : owners) {
    const std::vector<int>& ranks = holders[tile];
    const auto idlest = std::ranges::min_element(ranks, {}, [&](int rank) { return loads[rank]; });
    if (idlest != ranks.end() && loads[*idlest] < share) ++loads[owner = *idlest];
  }
  std::ranges::sort(owners, {}, &TileOwner::tile);
  int spare = 0;
  for (auto& [tile, owner] : owners) {
    if (owner >= 0) continue;
    while (loads[spare] == share) ++spare;
    ++loads[owner = spare];
  }
  return owners;
}

std::vector<TileIndex> send_tiles_to_owners(const Ranks& ranks, Partial& partial,
                                            const std::vector<TileIndex>& further) {
  const std::vector<std::vector<TileIndex>> held = gathered(ranks, partial.tile_indices());
  std::vector<std::string> all_orders;
  ranks.on_leader([&] { all_orders = write_orders(held, further); });
  const auto orders = from_archive<Orders>(ranks.scatter(all_orders));
  std::vector<int> receivers;
  for (const auto& [owner, tiles] : orders.to_send) receivers.push_back(owner);
  // Each starts with the next rank up, so that not all queue at the same one.
  std::rotate(receivers.begin(), std::ranges::upper_bound(receivers, ranks.rank()),
              receivers.end());
  ranks.exchange(
      receivers,
      [&](int owner, const Ranks::Delivery& deliver) {
        for (const TileIndex tile : orders.to_send.at(owner)) partial.for_each_piece(tile, deliver);
      },
      orders.sender_count, [&](const std::string& piece) { partial.merge_piece(piece); });
  for (const auto& [owner, tiles] : orders.to_send) {
    for (const TileIndex tile : tiles) partial.erase_tiles(tile);
  }
  return orders.owned;
}

}  // namespace guardband::engine
