#include "engine/tile_store.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "engine/compression.hpp"
#include "results/byte_planes.hpp"

namespace guardband::engine {
namespace {

constexpr std::size_t cells_per_tile = results::tile_side * results::tile_side;

void expect_whole_tile(std::size_t cell_count) {
  if (cell_count != cells_per_tile) throw std::runtime_error("a map tile has the wrong size");
}

std::string packed_cells(std::span<const float> cells) {
  return compressed(results::to_byte_planes(cells));
}

std::vector<float> unpacked_cells(const StoredBytes& packed) {
  const std::string planes = decompressed(packed.read());
  expect_whole_tile(planes.size() / sizeof(float));
  std::vector<float> cells(cells_per_tile);
  results::from_byte_planes<float>(planes, cells);
  return cells;
}

}  // namespace

std::span<float> TileStore::cells(const Key& key) {
  const auto found = tiles_.find(key);
  if (found != tiles_.end() && found->second.stays_open) return found->second.cells;
  std::vector<float> earlier = read(key);
  last_uses_.erase(key);
  return (tiles_[key] = {std::move(earlier), {}, true}).cells;
}

std::vector<float> TileStore::read(const Key& key) const {
  const auto found = tiles_.find(key);
  if (found == tiles_.end())
    return std::vector(cells_per_tile, -std::numeric_limits<float>::infinity());
  const Tile& tile = found->second;
  return tile.cells.empty() ? unpacked_cells(tile.packed) : tile.cells;
}

std::string TileStore::packed(const Key& key) const {
  const Tile& tile = tiles_.at(key);
  return tile.cells.empty() ? tile.packed.read() : packed_cells(tile.cells);
}

void TileStore::merge(const Key& key, std::vector<float> cells) {
  expect_whole_tile(cells.size());
  const auto [found, is_new] = tiles_.try_emplace(key);
  Tile& tile = found->second;
  if (is_new) {
    tile.cells = std::move(cells);
  } else {
    if (tile.cells.empty()) tile = {unpacked_cells(tile.packed)};
    std::ranges::transform(tile.cells, cells, tile.cells.begin(),
                           [](float a, float b) { return std::max(a, b); });
  }
  if (!tile.stays_open) touch(key);
}

void TileStore::merge(const Key& key, StoredBytes packed) {
  if (tiles_.contains(key)) return merge(key, unpacked_cells(packed));
  tiles_[key].packed = std::move(packed);
}

void TileStore::merge(TileStore other) {
  for (auto& [key, tile] : other.tiles_) {
    if (tile.cells.empty()) {
      merge(key, std::move(tile.packed));
    } else {
      merge(key, std::move(tile.cells));
    }
  }
}

void TileStore::touch(const Key& key) {
  last_uses_[key] = ++use_count_;
  if (last_uses_.size() <= max_open_tiles) return;
  const auto idlest =
      std::ranges::min_element(last_uses_, {}, [](const auto& use) { return use.second; });
  Tile& tile = tiles_.at(idlest->first);
  tile = {{}, StoredBytes(packed_cells(tile.cells))};
  last_uses_.erase(idlest);
}

std::vector<TileStore::Key> TileStore::keys() const {
  std::vector<Key> all;
  all.reserve(tiles_.size());
  for (const auto& [key, tile] : tiles_) all.push_back(key);
  return all;
}

std::vector<TileStore::Key> TileStore::keys_at(results::TileIndex index) const {
  std::vector<Key> found;
  for (auto next = tiles_.lower_bound({index, ""});
       next != tiles_.end() && next->first.first == index; ++next)
    found.push_back(next->first);
  return found;
}

void TileStore::erase(const Key& key) {
  last_uses_.erase(key);
  tiles_.erase(key);
}

}  // namespace guardband::engine
