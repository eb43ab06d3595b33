#include "geo/raster.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "geo/bilinear_kernel.hpp"

namespace guardband::geo {
namespace {

/// On the shore of a wide void: NaN if the nearest of the four samples is in it, and else from the
/// others.
double beside_void(const float* near, double right, double down) {
  double sum_m = 0.0;
  double weights = 0.0;
  for (const int y : {0, 1}) {
    for (const int x : {0, 1}) {
      const double height_m = near[y * RasterBlock::stride + x];
      const double weight = (x == 1 ? right : 1.0 - right) * (y == 1 ? down : 1.0 - down);
      if (std::isnan(height_m) && (x == 1) == (right > 0.5) && (y == 1) == (down > 0.5))
        return height_m;
      if (std::isnan(height_m)) continue;
      sum_m += weight * height_m;
      weights += weight;
    }
  }
  return sum_m / weights;
}

}  // namespace

std::shared_ptr<const Raster> Raster::open(const std::filesystem::path& source, RasterKind kind,
                                           std::optional<double> metres_per_unit, double cache_mb) {
  static std::mutex mutex;
  static std::map<std::tuple<std::filesystem::path, RasterKind, std::optional<double>, double>,
                  std::weak_ptr<const Raster>>
      in_use;
  const std::scoped_lock lock(mutex);
  std::weak_ptr<const Raster>& known = in_use[{source, kind, metres_per_unit, cache_mb}];
  std::shared_ptr<const Raster> raster = known.lock();
  if (!raster)
    known = raster = std::make_shared<const Raster>(source, kind, metres_per_unit, cache_mb);
  return raster;
}

Raster::Raster(const std::filesystem::path& source, RasterKind kind,
               std::optional<double> metres_per_unit, double cache_mb)
    : mosaic_(source, kind, {.metres_per_unit = metres_per_unit}) {
  constexpr double block_mb = RasterBlock::stride * RasterBlock::stride * sizeof(float) * 1e-6;
  max_blocks_ = static_cast<std::size_t>(std::max(cache_mb / block_mb, 1.0));
}

Raster::BlockPointer Raster::cached(const Key& key) const {
  const std::scoped_lock lock(cache_mutex_);
  const auto found = by_key_.find(key);
  if (found == by_key_.end()) return nullptr;
  by_last_use_.splice(by_last_use_.begin(), by_last_use_, found->second);
  return found->second->second;
}

Raster::BlockPointer Raster::block_at(Point point) const {
  const int file = mosaic_.file_at(point);
  if (file == Mosaic::no_file) return nullptr;
  const RasterFile::Layout* layout = nullptr;
  {
    // Asking the mosaic each time would wait for any thread that is reading.
    const std::scoped_lock lock(cache_mutex_);
    const RasterFile::Layout*& known = layouts_[file];
    if (known == nullptr) known = &mosaic_.layout(file);
    layout = known;
  }
  const Point sample = transformed(layout->to_samples, point);
  const Key key{file,
                std::clamp(static_cast<int>(sample.x), 0, layout->columns - 1) / RasterBlock::side,
                std::clamp(static_cast<int>(sample.y), 0, layout->rows - 1) / RasterBlock::side};
  if (BlockPointer block = cached(key)) return block;

  const std::scoped_lock loading(load_mutex_);
  if (BlockPointer block = cached(key)) return block;
  auto block = std::make_shared<const RasterBlock>(read_block(mosaic_, file, key[1], key[2]));
  const std::scoped_lock lock(cache_mutex_);
  by_last_use_.emplace_front(key, block);
  by_key_[key] = by_last_use_.begin();
  if (by_key_.size() > max_blocks_) {
    by_key_.erase(by_last_use_.back().first);
    by_last_use_.pop_back();
  }
  return block;
}

std::size_t Raster::sample(std::span<const Point> points, std::span<double> values) const {
  constexpr int stride = RasterBlock::stride;
  std::size_t void_count = 0;
  BlockPointer block;
  for (std::size_t i = 0; i < points.size(); ++i) {
    Point at = block ? transformed(block->to_samples, points[i]) : Point{};
    if (!block || !block->extent.holds(at) || !any_holds(block->filled, {at.x + 0.5, at.y + 0.5}) ||
        any_holds(block->hidden, points[i])) {
      block = block_at(points[i]);
      if (!block) {
        values[i] = std::numeric_limits<double>::quiet_NaN();
        continue;
      }
      const std::size_t plain_count =
          mosaic_.kind() == RasterKind::heights
              ? sample_plain_heights(*block, points.subspan(i), values.subspan(i))
              : 0;
      if (plain_count > 0) {
        i += plain_count - 1;
        continue;
      }
      at = transformed(block->to_samples, points[i]);
    }
    const int x = static_cast<int>(at.x);
    const int y = static_cast<int>(at.y);
    const double right = at.x - x;
    const double down = at.y - y;
    const int corner = y * stride + x;
    const float* near = &block->values[corner];
    if (mosaic_.kind() != RasterKind::heights) {
      const float code = near[(down > 0.5 ? stride : 0) + (right > 0.5 ? 1 : 0)];
      values[i] = std::isnan(code) ? no_code : code;
      continue;
    }
    const double upper = near[0] + right * (double{near[1]} - near[0]);
    const double lower = near[stride] + right * (double{near[stride + 1]} - near[stride]);
    values[i] = upper + down * (lower - upper);
    if (block->was_filled.empty()) continue;
    if (std::isnan(values[i])) values[i] = beside_void(near, right, down);
    const std::uint8_t* was_filled = &block->was_filled[corner];
    void_count += was_filled[0] | was_filled[1] | was_filled[stride] | was_filled[stride + 1];
  }
  return void_count;
}

}  // namespace guardband::geo
