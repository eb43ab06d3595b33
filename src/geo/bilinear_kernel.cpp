#include "geo/bilinear_kernel.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geo/bilinear_kernel.cpp"
#include <hwy/foreach_target.h>
#include "guardband/core/lanes-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace guardband::geo::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
namespace simd = core::HWY_NAMESPACE;
using simd::Doubles;

constexpr std::size_t width = simd::lane_count<Doubles>;

/// Some points of one block. Their samples are fetched in a loop of their own, so that many are on
/// their way from memory at once; gathers took twice as long.
class PointBatch {
 public:
  static constexpr std::size_t capacity = 128;

  /// Takes whole vectors of points for as long as they lie inside.
  PointBatch(const Affine& map, const Box& inside, std::span<const Point> points) {
    for (; count_ + width <= std::min(points.size(), capacity); count_ += width) {
      Doubles east;
      Doubles north;
      hn::LoadInterleaved2(Doubles::Tag(), reinterpret_cast<const double*>(&points[count_]),
                           east.raw, north.raw);
      const Doubles x = map[0] + map[1] * east + map[2] * north;
      const Doubles y = map[3] + map[4] * east + map[5] * north;
      if (!all(x >= inside.low.x && x <= inside.high.x && y >= inside.low.y && y <= inside.high.y))
        break;
      const hn::Rebind<std::int32_t, Doubles::Tag> indices;
      hn::StoreU(hn::DemoteTo(indices, (floor(y) * double{RasterBlock::stride} + floor(x)).raw),
                 indices, &corners_[count_]);
      simd::store(x - floor(x), &right_[count_]);
      simd::store(y - floor(y), &down_[count_]);
    }
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  void interpolate(const RasterBlock& block, double* heights_m) {
    for (std::size_t i = 0; i < count_; ++i) {
      const float* near = &block.values[corners_[i]];
      std::memcpy(&upper_pairs_[2 * i], near, 2 * sizeof(float));
      std::memcpy(&lower_pairs_[2 * i], near + RasterBlock::stride, 2 * sizeof(float));
    }
    for (std::size_t i = 0; i < count_; i += width) {
      const Doubles upper = across(&upper_pairs_[2 * i], simd::load<Doubles>(&right_[i]));
      const Doubles lower = across(&lower_pairs_[2 * i], simd::load<Doubles>(&right_[i]));
      simd::store(upper + simd::load<Doubles>(&down_[i]) * (lower - upper), heights_m + i);
    }
  }

 private:
  static Doubles across(const float* pairs, Doubles share) {
    const hn::Rebind<float, Doubles::Tag> floats;
    auto lefts = hn::Zero(floats);
    auto rights = hn::Zero(floats);
    hn::LoadInterleaved2(floats, pairs, lefts, rights);
    const Doubles left = hn::PromoteTo(Doubles::Tag(), lefts);
    return left + share * (Doubles(hn::PromoteTo(Doubles::Tag(), rights)) - left);
  }

  std::size_t count_ = 0;
  std::array<std::int32_t, capacity> corners_;
  std::array<double, capacity> right_;
  std::array<double, capacity> down_;
  std::array<float, 2 * capacity> upper_pairs_;
  std::array<float, 2 * capacity> lower_pairs_;
};

HWY_FLATTEN std::size_t sample_on_lanes(const RasterBlock& block, const Box& inside,
                                        std::span<const Point> points,
                                        std::span<double> heights_m) {
  for (std::size_t first = 0;; first += PointBatch::capacity) {
    PointBatch batch(block.to_samples, inside, points.subspan(first));
    batch.interpolate(block, heights_m.data() + first);
    if (batch.count() < PointBatch::capacity) return first + batch.count();
  }
}

}  // namespace guardband::geo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::geo {

HWY_EXPORT(sample_on_lanes);

std::size_t sample_plain_heights(const RasterBlock& block, std::span<const Point> points,
                                 std::span<double> heights_m) {
  if (!block.was_filled.empty() || !block.hidden.empty() || block.filled.size() != 1) return 0;
  const Box& filled = block.filled.front();
  const Box inside = block.extent.shared_with(
      {{filled.low.x - 0.5, filled.low.y - 0.5}, {filled.high.x - 0.5, filled.high.y - 0.5}});
  return HWY_DYNAMIC_DISPATCH(sample_on_lanes)(block, inside, points, heights_m);
}

}  // namespace guardband::geo
#endif
