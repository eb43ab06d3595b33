#include "studies/coordination/item_order.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace guardband::studies::coordination {

ItemOrder::ItemOrder(const std::vector<geo::LatLon>& positions, std::size_t block_count,
                     double tile_deg)
    : block_count_(block_count), by_tile_(positions.size()) {
  // Rows of tiles run east and west by turns, so that each tile borders on the one before.
  const auto tile_of = [&](std::size_t position) {
    const auto row = static_cast<int>(std::floor(positions[position].lat_deg / tile_deg));
    const auto column = static_cast<int>(std::floor(positions[position].lon_deg / tile_deg));
    return std::pair{row, row % 2 == 0 ? column : -column};
  };
  std::iota(by_tile_.begin(), by_tile_.end(), 0);
  std::ranges::sort(by_tile_, {}, [&](std::size_t position) {
    return std::pair{tile_of(position), position};
  });
  for (std::size_t end = 1; end <= by_tile_.size(); ++end) {
    if (end == by_tile_.size() || tile_of(by_tile_[end]) != tile_of(by_tile_[end - 1])) {
      tile_ends_.push_back(end);
    }
  }
}

Item ItemOrder::operator[](std::uint64_t index) const {
  const auto tile = std::ranges::upper_bound(tile_ends_, index / block_count_);
  const std::size_t first = tile == tile_ends_.begin() ? 0 : *(tile - 1);
  const std::size_t within = index - first * block_count_;
  return {by_tile_[first + within % (*tile - first)], within / (*tile - first)};
}

}  // namespace guardband::studies::coordination
