#pragma once

#include <fstream>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "guardband/results/map.hpp"

namespace guardband::engine {

/// The tiles of some maps. Those that are merged in go to a scratch file once memory holds a few.
class TileStore {
 public:
  using Key = std::pair<std::string, results::TileIndex>;

  /// Brings the tile into memory, where it then stays.
  [[nodiscard]] std::span<float> cells(const Key& key);
  /// A tile that was never written reads as minus infinity throughout.
  [[nodiscard]] std::vector<float> read(const Key& key) const;
  /// Keeps the larger of each cell.
  void merge(const Key& key, std::vector<float> cells);
  [[nodiscard]] std::vector<Key> keys() const;

 private:
  struct Tile {
    std::vector<float> cells;  ///< Empty while it is on disk.
    std::streamoff offset = 0;
  };

  std::map<Key, Tile> tiles_;
  std::size_t count_in_memory_ = 0;
  mutable std::fstream file_;
  std::streamoff file_size_ = 0;
};

}  // namespace guardband::engine
