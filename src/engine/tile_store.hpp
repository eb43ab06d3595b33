#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/stored_bytes.hpp"
#include "guardband/results/map.hpp"

namespace guardband::engine {

/// The tiles of some maps. Of those that are merged in, the last few stay open, and the others are
/// packed and put aside. Merging keeps the larger of each cell.
class TileStore {
 public:
  using Key = std::pair<results::TileIndex, std::string>;

  static constexpr std::size_t max_open_tiles = 256;

  /// Opens the tile, which then stays open.
  [[nodiscard]] std::span<float> cells(const Key& key);
  /// A tile that was never written reads as minus infinity throughout.
  [[nodiscard]] std::vector<float> read(const Key& key) const;
  [[nodiscard]] std::string packed(const Key& key) const;

  void merge(const Key& key, std::vector<float> cells);
  void merge(const Key& key, StoredBytes packed);
  void merge(TileStore other);

  [[nodiscard]] bool has(const Key& key) const { return tiles_.contains(key); }
  [[nodiscard]] std::vector<Key> keys() const;
  [[nodiscard]] std::vector<Key> keys_at(results::TileIndex index) const;
  void erase(const Key& key);

 private:
  struct Tile {
    std::vector<float> cells;  ///< Empty while it is packed.
    StoredBytes packed;
    bool stays_open = false;
  };

  /// Notes that an open tile was used, and packs the one that has been idle for longest.
  void touch(const Key& key);

  std::map<Key, Tile> tiles_;
  std::map<Key, std::uint64_t> last_uses_;  ///< Of the open tiles that may be packed.
  std::uint64_t use_count_ = 0;
};

}  // namespace guardband::engine
