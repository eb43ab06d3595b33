#include "guardband/engine/partial.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "engine/archive.hpp"
#include "engine/compression.hpp"
#include "engine/tile_store.hpp"

namespace guardband::engine {
namespace {

template <class Value>
using ByName = std::map<std::string, Value, std::less<>>;

template <class Value>
Value& made_on_first_use(ByName<Value>& containers, std::string_view name) {
  const auto found = containers.find(name);
  return found != containers.end() ? found->second : containers[std::string(name)];
}

template <class Value>
const Value& or_empty(const ByName<Value>& containers, std::string_view name) {
  static const Value empty{};
  const auto found = containers.find(name);
  return found != containers.end() ? found->second : empty;
}

template <class Number>
std::span<Number> sized(std::vector<Number>& values, std::size_t size, Number start) {
  if (values.empty()) values.assign(size, start);
  if (values.size() != size) throw std::logic_error("a container of a partial has two sizes");
  return values;
}

/// Records in the order of their arrival.
struct Records {
  std::vector<std::uint64_t> items;
  std::vector<std::uint64_t> ends;  ///< Where the values of each record end.
  std::vector<double> values;

  void add(std::uint64_t item, std::span<const double> record) {
    values.insert(values.end(), record.begin(), record.end());
    items.push_back(item);
    ends.push_back(values.size());
  }
  [[nodiscard]] std::span<const double> at(std::size_t index) const {
    const std::uint64_t begin = index == 0 ? 0 : ends[index - 1];
    return std::span(values).subspan(begin, ends[index] - begin);
  }
  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& items& ends& values;
  }
};

struct SavedTile {
  results::TileIndex index;
  std::vector<float> cells;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& index.row& index.column& cells;
  }
};

/// The first byte of a piece. That of an archive which an earlier release saved as it is, is 0.
enum class PieceKind : char { plain, compressed, packed_tile };

struct PackedTile {
  TileStore::Key key;
  std::string cells;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& key.first.row& key.first.column& key.second& cells;
  }
};

std::string piece_of_tile(const TileStore& tiles, const TileStore::Key& key) {
  return static_cast<char>(PieceKind::packed_tile) + to_archive(PackedTile{key, tiles.packed(key)});
}

/// A part of a partial, as it is sent to another rank or saved. Only a plain one has tiles.
struct Piece {
  ByName<SavedHistogram> histograms;
  ByName<std::vector<std::int64_t>> sums;
  ByName<std::vector<double>> maxima;
  ByName<Records> records;
  ByName<std::vector<SavedTile>> tiles;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& histograms& sums& maxima& records& tiles;
  }
};

}  // namespace

struct Partial::Contents {
  ByName<core::Histogram> histograms;
  ByName<std::vector<std::int64_t>> sums;
  ByName<std::vector<double>> maxima;
  ByName<Records> records;
  TileStore tiles;

  [[nodiscard]] bool has_numbers() const {
    return !(histograms.empty() && sums.empty() && maxima.empty() && records.empty());
  }

  /// The containers that a piece and a whole partial both have.
  template <class Other>
  void merge_numbers(const Other& other) {
    for (const auto& [name, values] : other.sums) {
      const std::span<std::int64_t> own = sized<std::int64_t>(sums[name], values.size(), 0);
      std::ranges::transform(own, values, own.begin(), std::plus());
    }
    for (const auto& [name, values] : other.maxima) {
      const std::span<double> own =
          sized(maxima[name], values.size(), -std::numeric_limits<double>::infinity());
      std::ranges::transform(own, values, own.begin(),
                             [](double a, double b) { return std::max(a, b); });
    }
    for (const auto& [name, theirs] : other.records) {
      Records& own = records[name];
      for (std::size_t i = 0; i < theirs.items.size(); ++i) own.add(theirs.items[i], theirs.at(i));
    }
  }
};

Partial::Partial() : contents_(std::make_unique<Contents>()) {}
Partial::Partial(Partial&& other) noexcept = default;
Partial& Partial::operator=(Partial&& other) noexcept = default;
Partial::~Partial() = default;

core::Histogram& Partial::histogram(std::string_view name) {
  return made_on_first_use(contents_->histograms, name);
}
const core::Histogram& Partial::histogram(std::string_view name) const {
  return or_empty(contents_->histograms, name);
}

std::span<std::int64_t> Partial::sums(std::string_view name, std::size_t size) {
  return sized<std::int64_t>(made_on_first_use(contents_->sums, name), size, 0);
}
std::span<const std::int64_t> Partial::sums(std::string_view name) const {
  return or_empty(contents_->sums, name);
}

std::span<double> Partial::maxima(std::string_view name, std::size_t size) {
  return sized(made_on_first_use(contents_->maxima, name), size,
               -std::numeric_limits<double>::infinity());
}
std::span<const double> Partial::maxima(std::string_view name) const {
  return or_empty(contents_->maxima, name);
}

void Partial::add_record(std::string_view name, std::uint64_t item,
                         std::span<const double> values) {
  made_on_first_use(contents_->records, name).add(item, values);
}

void Partial::for_each_record(
    std::string_view name,
    const std::function<void(std::uint64_t item, std::span<const double> values)>& visit) const {
  const Records& records = or_empty(contents_->records, name);
  std::vector<std::size_t> order(records.items.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return records.items[index]; });
  for (const std::size_t index : order) visit(records.items[index], records.at(index));
}

void Partial::erase_records(std::string_view name) { contents_->records.erase(std::string(name)); }

std::span<float> Partial::tile(std::string_view name, results::TileIndex index) {
  return contents_->tiles.cells({index, std::string(name)});
}

std::vector<results::TileIndex> Partial::tile_indices(std::string_view name) const {
  std::vector<results::TileIndex> indices;
  for (const auto& [index, map_name] : contents_->tiles.keys()) {
    if (map_name == name) indices.push_back(index);
  }
  return indices;
}

std::vector<float> Partial::read_tile(std::string_view name, results::TileIndex index) const {
  return contents_->tiles.read({index, std::string(name)});
}

std::vector<results::TileIndex> Partial::tile_indices() const {
  std::vector<results::TileIndex> indices;
  for (const auto& [index, name] : contents_->tiles.keys()) {
    if (indices.empty() || indices.back() != index) indices.push_back(index);
  }
  return indices;
}

bool Partial::has_tile(std::string_view name, results::TileIndex index) const {
  return contents_->tiles.has({index, std::string(name)});
}

void Partial::erase_tiles(results::TileIndex index) {
  for (const TileStore::Key& key : contents_->tiles.keys_at(index)) contents_->tiles.erase(key);
}

Partial Partial::take_tiles() {
  Partial tiles;
  std::swap(tiles.contents_->tiles, contents_->tiles);
  return tiles;
}

bool Partial::is_empty() const { return !contents_->has_numbers() && tile_indices().empty(); }

void Partial::merge(Partial&& other) {
  const std::unique_ptr<Contents> theirs =
      std::exchange(other.contents_, std::make_unique<Contents>());
  for (const auto& [name, counts] : theirs->histograms) histogram(name).merge(counts);
  contents_->merge_numbers(*theirs);
  contents_->tiles.merge(std::move(theirs->tiles));
}

void Partial::for_each_piece(const PieceVisitor& visit) const {
  for (const TileStore::Key& key : contents_->tiles.keys())
    visit(piece_of_tile(contents_->tiles, key));
  if (!contents_->has_numbers()) return;

  constexpr std::size_t numbers_per_piece = std::size_t{1} << 20;
  Piece piece{.sums = contents_->sums, .maxima = contents_->maxima};
  std::size_t numbers = 0;
  const auto hand_over = [&] {
    visit(static_cast<char>(PieceKind::compressed) +
          compressed(to_archive(std::exchange(piece, {}))));
    numbers = 0;
  };
  const auto count = [&](std::size_t more) {
    if ((numbers += more) >= numbers_per_piece) hand_over();
  };
  for (const auto& [name, counts] : contents_->histograms) {
    piece.histograms[name] = SavedHistogram(counts);
    count(counts.counts().size());
  }
  for (const auto& [name, records] : contents_->records) {
    for (std::size_t i = 0; i < records.items.size(); ++i) {
      piece.records[name].add(records.items[i], records.at(i));
      count(records.at(i).size() + 2);
    }
  }
  hand_over();
}

void Partial::for_each_piece(results::TileIndex index, const PieceVisitor& visit) const {
  for (const TileStore::Key& key : contents_->tiles.keys_at(index))
    visit(piece_of_tile(contents_->tiles, key));
}

void Partial::merge_piece(const std::string& piece) {
  const auto kind = static_cast<PieceKind>(piece.at(0));
  if (kind == PieceKind::packed_tile) {
    auto tile = from_archive<PackedTile>(piece.substr(1));
    return contents_->tiles.merge(tile.key, StoredBytes(std::move(tile.cells)));
  }
  auto saved = from_archive<Piece>(
      kind == PieceKind::plain ? piece : decompressed(std::string_view(piece).substr(1)));
  for (auto& [name, bins] : saved.histograms) histogram(name).merge(std::move(bins).restored());
  contents_->merge_numbers(saved);
  for (auto& [name, tiles] : saved.tiles) {
    for (SavedTile& tile : tiles) contents_->tiles.merge({tile.index, name}, std::move(tile.cells));
  }
}

}  // namespace guardband::engine
