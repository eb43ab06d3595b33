#pragma once

#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <span>

#include "geo/raster_block.hpp"

namespace guardband::geo {

/// Values at points, through a cache of the blocks last used. Threads may share it.
class Raster {
 public:
  /// What a raster of codes gives where it has a file but no value.
  static constexpr double no_code = -1.0;

  /// The cases of a sweep share one raster, and so one cache.
  [[nodiscard]] static std::shared_ptr<const Raster> open(const std::filesystem::path& source,
                                                          RasterKind kind,
                                                          std::optional<double> metres_per_unit,
                                                          double cache_mb);

  Raster(const std::filesystem::path& source, RasterKind kind,
         std::optional<double> metres_per_unit, double cache_mb);

  [[nodiscard]] const Mosaic& mosaic() const { return mosaic_; }

  /// NaN where no file is, and for heights in a wide void. Returns how many of the values rest on a
  /// filled void.
  std::size_t sample(std::span<const Point> points, std::span<double> values) const;

 private:
  using BlockPointer = std::shared_ptr<const RasterBlock>;
  using Key = std::array<int, 3>;

  /// Null where no file covers the point.
  [[nodiscard]] BlockPointer block_at(Point point) const;
  [[nodiscard]] BlockPointer cached(const Key& key) const;

  Mosaic mosaic_;
  std::size_t max_blocks_;
  mutable std::mutex cache_mutex_;
  mutable std::mutex load_mutex_;  ///< So that two threads do not read the same block.
  mutable std::list<std::pair<Key, BlockPointer>> by_last_use_;
  mutable std::map<Key, decltype(by_last_use_)::iterator> by_key_;
  mutable std::map<int, const RasterFile::Layout*> layouts_;
};

}  // namespace guardband::geo
