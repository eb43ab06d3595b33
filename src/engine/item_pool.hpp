#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "guardband/engine/study.hpp"

namespace guardband::engine {

[[nodiscard]] std::uint64_t count_items(const std::vector<ItemRange>& ranges);

/// Takes at most `count` items off the front of a range.
[[nodiscard]] ItemRange cut_front(ItemRange& range, std::uint64_t count);

/// The items of a round that no rank has taken yet, in regions of neighbouring items. A rank takes
/// from the front of its own region; when that is empty, it gets the back half of the fullest.
class ItemPool {
 public:
  /// The ranges are in order. With one region, all ranks share it, and the items go out in order.
  ItemPool(const std::vector<ItemRange>& items, int region_count);

  /// At most `wanted`, and none only if the pool is empty.
  [[nodiscard]] ItemRange take(int rank, std::uint64_t wanted);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// In order.
  [[nodiscard]] std::vector<ItemRange> untaken() const;

 private:
  struct Region {
    std::deque<ItemRange> ranges;
    std::uint64_t size = 0;

    [[nodiscard]] Region cut_back(std::uint64_t count);
  };

  std::vector<Region> regions_;
  std::uint64_t size_;
};

}  // namespace guardband::engine
