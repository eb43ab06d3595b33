#include "engine/tile_store.hpp"

#include <algorithm>
#include <limits>

#include "engine/scratch_file.hpp"

namespace guardband::engine {
namespace {

constexpr std::size_t cells_per_tile = results::tile_side * results::tile_side;
constexpr std::streamsize bytes_per_tile = cells_per_tile * sizeof(float);
constexpr std::size_t max_merged_tiles_in_memory = 32;

}  // namespace

std::span<float> TileStore::cells(const Key& key) {
  const auto found = tiles_.find(key);
  if (found != tiles_.end() && !found->second.cells.empty()) return found->second.cells;
  ++count_in_memory_;
  std::vector<float> earlier = read(key);
  return tiles_[key].cells = std::move(earlier);
}

std::vector<float> TileStore::read(const Key& key) const {
  const auto found = tiles_.find(key);
  if (found != tiles_.end() && !found->second.cells.empty()) return found->second.cells;
  std::vector<float> cells(cells_per_tile, -std::numeric_limits<float>::infinity());
  if (found != tiles_.end()) {
    file_.seekg(found->second.offset);
    check_scratch_file(file_.read(reinterpret_cast<char*>(cells.data()), bytes_per_tile));
  }
  return cells;
}

void TileStore::merge(const Key& key, std::vector<float> cells) {
  if (cells.size() != cells_per_tile) throw std::runtime_error("a map tile has the wrong size");
  const bool is_new = !tiles_.contains(key);
  if (!is_new) {
    std::ranges::transform(cells, read(key), cells.begin(),
                           [](float a, float b) { return std::max(a, b); });
  }
  Tile& tile = tiles_[key];
  if (!tile.cells.empty()) {
    std::ranges::copy(cells, tile.cells.begin());
  } else if (is_new && count_in_memory_ < max_merged_tiles_in_memory) {
    ++count_in_memory_;
    tile.cells = std::move(cells);
  } else {
    if (!file_.is_open()) file_ = open_scratch_file();
    if (is_new) tile.offset = std::exchange(file_size_, file_size_ + bytes_per_tile);
    file_.seekp(tile.offset);
    check_scratch_file(file_.write(reinterpret_cast<const char*>(cells.data()), bytes_per_tile));
  }
}

std::vector<TileStore::Key> TileStore::keys() const {
  std::vector<Key> all;
  all.reserve(tiles_.size());
  for (const auto& [key, tile] : tiles_) all.push_back(key);
  return all;
}

}  // namespace guardband::engine
