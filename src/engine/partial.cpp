#include "guardband/engine/partial.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "engine/archive.hpp"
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

struct SavedHistogram {
  std::int32_t first_bin = 0;
  std::vector<std::uint64_t> counts;
  std::uint64_t minus_infinity_count = 0;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& first_bin& counts& minus_infinity_count;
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

/// A part of a partial, as it is sent to another rank or saved.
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
  return contents_->tiles.cells({std::string(name), index});
}

std::vector<results::TileIndex> Partial::tile_indices(std::string_view name) const {
  std::vector<results::TileIndex> indices;
  for (const auto& [map_name, index] : contents_->tiles.keys()) {
    if (map_name == name) indices.push_back(index);
  }
  return indices;
}

std::vector<float> Partial::read_tile(std::string_view name, results::TileIndex index) const {
  return contents_->tiles.read({std::string(name), index});
}

void Partial::merge(Partial&& other) {
  const std::unique_ptr<Contents> theirs =
      std::exchange(other.contents_, std::make_unique<Contents>());
  for (const auto& [name, counts] : theirs->histograms) histogram(name).merge(counts);
  contents_->merge_numbers(*theirs);
  for (const TileStore::Key& key : theirs->tiles.keys())
    contents_->tiles.merge(key, theirs->tiles.read(key));
}

void Partial::for_each_piece(const std::function<void(const std::string& archive)>& visit) const {
  constexpr std::size_t numbers_per_piece = std::size_t{1} << 20;
  Piece piece{.sums = contents_->sums, .maxima = contents_->maxima};
  std::size_t numbers = 0;
  const auto count = [&](std::size_t more) {
    if ((numbers += more) < numbers_per_piece) return;
    visit(to_archive(std::exchange(piece, {})));
    numbers = 0;
  };
  for (const auto& [name, counts] : contents_->histograms) {
    piece.histograms[name] = {counts.first_bin(),
                              {counts.counts().begin(), counts.counts().end()},
                              counts.minus_infinity_count()};
    count(counts.counts().size());
  }
  for (const auto& [name, records] : contents_->records) {
    for (std::size_t i = 0; i < records.items.size(); ++i) {
      piece.records[name].add(records.items[i], records.at(i));
      count(records.at(i).size() + 2);
    }
  }
  for (const TileStore::Key& key : contents_->tiles.keys()) {
    piece.tiles[key.first].push_back({key.second, contents_->tiles.read(key)});
    count(results::tile_side * results::tile_side);
  }
  visit(to_archive(piece));
}

void Partial::merge_piece(const std::string& archive) {
  auto piece = from_archive<Piece>(archive);
  for (auto& [name, saved] : piece.histograms) {
    histogram(name).merge({saved.first_bin, std::move(saved.counts), saved.minus_infinity_count});
  }
  contents_->merge_numbers(piece);
  for (auto& [name, tiles] : piece.tiles) {
    for (SavedTile& saved : tiles)
      contents_->tiles.merge({name, saved.index}, std::move(saved.cells));
  }
}

}  // namespace guardband::engine
