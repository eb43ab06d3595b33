#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/histogram.hpp"
#include "guardband/results/map.hpp"

namespace guardband::engine {

/// The tallies of some items of a study: named containers that all merge exactly, so that no result
/// can depend on how the items were divided up. The engine alone merges, sends and saves them.
///
/// A container is made on first use, and references to it stay valid while the partial lives.
/// Reading one that was never used gives an empty one.
class Partial {
 public:
  Partial();
  Partial(Partial&& other) noexcept;
  Partial& operator=(Partial&& other) noexcept;
  ~Partial();

  [[nodiscard]] core::Histogram& histogram(std::string_view name);
  [[nodiscard]] const core::Histogram& histogram(std::string_view name) const;

  /// Counts or fixed-point sums, from zero; merged by adding.
  [[nodiscard]] std::span<std::int64_t> sums(std::string_view name, std::size_t size);
  [[nodiscard]] std::span<const std::int64_t> sums(std::string_view name) const;

  /// From minus infinity; merged by keeping the larger. Negate to keep a minimum.
  [[nodiscard]] std::span<double> maxima(std::string_view name, std::size_t size);
  [[nodiscard]] std::span<const double> maxima(std::string_view name) const;

  /// Numbers that belong to one item: at most one record of a name for each item.
  void add_record(std::string_view name, std::uint64_t item, std::span<const double> values);
  /// Visits them in the order of their items.
  void for_each_record(
      std::string_view name,
      const std::function<void(std::uint64_t item, std::span<const double> values)>& visit) const;

  void erase_records(std::string_view name);

  /// The cells of one tile of a map, from minus infinity; merged by keeping the larger. Merged
  /// tiles are kept on disk, so a map may be larger than memory.
  [[nodiscard]] std::span<float> tile(std::string_view name, results::TileIndex index);
  [[nodiscard]] std::vector<results::TileIndex> tile_indices(std::string_view name) const;
  [[nodiscard]] std::vector<float> read_tile(std::string_view name, results::TileIndex index) const;

  [[nodiscard]] bool has_tile(std::string_view name, results::TileIndex index) const;
  /// Where any map has a tile, in order.
  [[nodiscard]] std::vector<results::TileIndex> tile_indices() const;
  void erase_tiles(results::TileIndex index);
  /// Moves all tiles into a partial of their own.
  [[nodiscard]] Partial take_tiles();

  [[nodiscard]] bool is_empty() const;
  void merge(Partial&& other);

  using PieceVisitor = std::function<void(const std::string& piece)>;
  /// Hands over the contents as compressed pieces of a few megabytes at most.
  void for_each_piece(const PieceVisitor& visit) const;
  /// The same for the tiles of all maps at one place.
  void for_each_piece(results::TileIndex index, const PieceVisitor& visit) const;
  void merge_piece(const std::string& piece);

 private:
  struct Contents;
  std::unique_ptr<Contents> contents_;
};

}  // namespace guardband::engine
