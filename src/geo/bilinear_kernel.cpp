#include "geo/bilinear_kernel.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <cstdint>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geo/bilinear_kernel.cpp"
#include <hwy/foreach_target.h>
#include "guardband/core/lanes-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace guardband::geo::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using core::HWY_NAMESPACE::Doubles;

HWY_FLATTEN std::size_t sample_on_lanes(const RasterBlock& block, const Box& inside,
                                        std::span<const Point> points,
                                        std::span<double> heights_m) {
  constexpr std::size_t width = core::HWY_NAMESPACE::lane_count<Doubles>;
  constexpr int stride = RasterBlock::stride;
  const Doubles::Tag tag;
  const Affine map = block.to_samples;
  std::size_t first = 0;
  std::ptrdiff_t last_corner = 0;
  for (; first + width <= points.size(); first += width) {
    Doubles east;
    Doubles north;
    hn::LoadInterleaved2(tag, &points[first].x, east.raw, north.raw);
    const Doubles x = map[0] + map[1] * east + map[2] * north;
    const Doubles y = map[3] + map[4] * east + map[5] * north;
    if (!all(x >= inside.low.x && x <= inside.high.x && y >= inside.low.y && y <= inside.high.y))
      break;
    const auto corners = hn::DemoteTo(hn::Rebind<std::int32_t, Doubles::Tag>(),
                                      (floor(y) * double{stride} + floor(x)).raw);
    const hn::Rebind<float, Doubles::Tag> floats;
    const float* near = block.values.data();
    const Doubles upper_left = hn::PromoteTo(tag, hn::GatherIndex(floats, near, corners));
    const Doubles upper_right = hn::PromoteTo(tag, hn::GatherIndex(floats, near + 1, corners));
    const Doubles lower_left = hn::PromoteTo(tag, hn::GatherIndex(floats, near + stride, corners));
    const Doubles lower_right =
        hn::PromoteTo(tag, hn::GatherIndex(floats, near + stride + 1, corners));
    // A path that runs north or south meets another cache line at every sample.
    const auto corner = static_cast<std::ptrdiff_t>(hn::GetLane(corners));
    const std::ptrdiff_t ahead = first == 0 ? corner : corner + 3 * (corner - last_corner);
    last_corner = corner;
    for (std::ptrdiff_t row = 0; row < std::ptrdiff_t{width}; ++row)
      hwy::Prefetch(near +
                    std::clamp<std::ptrdiff_t>(ahead + row * stride, 0, stride * stride - 1));
    const Doubles right = x - floor(x);
    const Doubles upper = upper_left + right * (upper_right - upper_left);
    const Doubles lower = lower_left + right * (lower_right - lower_left);
    core::HWY_NAMESPACE::store(upper + (y - floor(y)) * (lower - upper), &heights_m[first]);
  }
  return first;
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
