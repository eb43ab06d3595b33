#pragma once

#include <algorithm>
#include <cstddef>
#include <list>
#include <mutex>
#include <utility>

namespace guardband::core {

/// Remembers the last few values that were costly to make, so that the cases of a sweep make them
/// once. The key must hold all that a value depends on. Threads may share it.
template <class Key, class Value>
class Memo {
 public:
  explicit Memo(std::size_t capacity) : capacity_(capacity) {}

  template <class Make>
  [[nodiscard]] Value get(const Key& key, const Make& make) {
    const std::scoped_lock lock(mutex_);
    const auto found = std::ranges::find(entries_, key, &Entry::first);
    if (found != entries_.end()) {
      entries_.splice(entries_.begin(), entries_, found);
    } else {
      entries_.emplace_front(key, make());
      if (entries_.size() > capacity_) entries_.pop_back();
    }
    return entries_.front().second;
  }

 private:
  using Entry = std::pair<Key, Value>;

  std::size_t capacity_;
  std::mutex mutex_;
  std::list<Entry> entries_;  ///< The last one used comes first.
};

}  // namespace guardband::core
