#include "engine/item_pool.hpp"

#include <algorithm>

namespace guardband::engine {

std::uint64_t count_items(const std::vector<ItemRange>& ranges) {
  std::uint64_t count = 0;
  for (const ItemRange& range : ranges) count += range.size();
  return count;
}

ItemRange cut_front(ItemRange& range, std::uint64_t count) {
  const std::uint64_t first = range.first;
  range.first += std::min(count, range.size());
  return {first, range.first};
}

ItemPool::Region ItemPool::Region::cut_back(std::uint64_t count) {
  Region back{.size = count};
  size -= count;
  while (count > 0) {
    ItemRange& last = ranges.back();
    const std::uint64_t taken = std::min(count, last.size());
    back.ranges.push_front({last.end - taken, last.end});
    last.end -= taken;
    count -= taken;
    if (last.size() == 0) ranges.pop_back();
  }
  return back;
}

ItemPool::ItemPool(const std::vector<ItemRange>& items, int region_count)
    : regions_(static_cast<std::size_t>(region_count)), size_(count_items(items)) {
  Region& first = regions_.front() = {{items.begin(), items.end()}, size_};
  for (std::size_t region = regions_.size() - 1; region > 0; --region)
    regions_[region] = first.cut_back(first.size / (region + 1));
}

ItemRange ItemPool::take(int rank, std::uint64_t wanted) {
  if (size_ == 0) return {};
  Region& own = regions_[static_cast<std::size_t>(rank) % regions_.size()];
  if (own.size == 0) {
    Region& fullest = *std::ranges::max_element(regions_, {}, &Region::size);
    own = fullest.cut_back((fullest.size + 1) / 2);
  }
  const ItemRange taken = cut_front(own.ranges.front(), wanted);
  if (own.ranges.front().size() == 0) own.ranges.pop_front();
  own.size -= taken.size();
  size_ -= taken.size();
  return taken;
}

std::vector<ItemRange> ItemPool::untaken() const {
  std::vector<ItemRange> all;
  for (const Region& region : regions_)
    all.insert(all.end(), region.ranges.begin(), region.ranges.end());
  std::ranges::sort(all, {}, &ItemRange::first);
  return all;
}

}  // namespace guardband::engine
