#pragma once

#include <cstdint>
#include <vector>

#include "guardband/geo/geodesy.hpp"

namespace guardband::studies::coordination {

/// One block of the radials about one position.
struct Item {
  std::size_t position;
  std::size_t block;
};

/// Items go by terrain tile, then by block, then by position. So those that follow each other look
/// the same way from the same tile, and read much the same ground.
class ItemOrder {
 public:
  ItemOrder(const std::vector<geo::LatLon>& positions, std::size_t block_count,
            double tile_deg = 1.0);

  [[nodiscard]] std::uint64_t count() const { return by_tile_.size() * block_count_; }
  [[nodiscard]] Item operator[](std::uint64_t index) const;

 private:
  std::size_t block_count_;
  std::vector<std::size_t> by_tile_;
  std::vector<std::size_t> tile_ends_;  ///< Within by_tile_.
};

}  // namespace guardband::studies::coordination
