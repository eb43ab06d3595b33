// The sample that comes nearest to a clear ray in Fresnel zones: the largest nu of eq. (16).
#if defined(GUARDBAND_P452_CLEARANCE_TREE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_P452_CLEARANCE_TREE_INL_HPP
#undef GUARDBAND_P452_CLEARANCE_TREE_INL_HPP
#else
#define GUARDBAND_P452_CLEARANCE_TREE_INL_HPP
#endif

#include <algorithm>
#include <bit>

#include "radio/propagation/p452/rays-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::p452::HWY_NAMESPACE {

/// That sample need not lie on a hull. A binary tree holds a line over each stretch of the profile,
/// and the search leaves out a stretch only if its line proves that it cannot win in any lane.
///
/// A sample's depth is its distance below the ray over sqrt(x (d - x)): nu but for a negative
/// factor.
template <class Real>
class ClearanceTree {
 public:
  /// The heights must outlive the tree. It leaves out the `lag` samples before each receiver.
  ClearanceTree(const PaddedHeights& heights_m, std::ptrdiff_t lag)
      : heights_m_(heights_m), lag_(lag), levels_(std::bit_width(leaf_of(heights_m.count())) + 1) {}

  /// Minus the square of the least depth, and its sample. Lanes keep `found` if no sample beats it,
  /// so those that are not wanted start from 0. The nearer `guess` is, the sooner it ends.
  [[nodiscard]] Best<Real> nearest(const Rays<Real>& rays, double bulge_m_km2, Best<Real> found,
                                   std::ptrdiff_t guess) {
    const std::ptrdiff_t last = rays.first_end - 1 - lag_;
    for (std::ptrdiff_t back = 0; back + 1 < std::ptrdiff_t{simd::lane_count<Real>}; ++back) {
      const Real sample = samples_from<Real>(last - back);
      const Real value = closeness(rays, bulge_m_km2, sample, heights_m_.from<Real>(last - back));
      found.offer(select(sample >= 1.0, value, Real(-HUGE_VAL)), sample);
    }
    if (last < 1) return found;
    try_sample(rays, bulge_m_km2, std::clamp<std::ptrdiff_t>(guess, 1, last), found);

    const auto top = static_cast<std::size_t>(std::bit_width(leaf_of(last)));
    Real depth = sqrt(-found.value);
    std::size_t level = top;
    for (std::size_t node = 0; start_of(level, node) <= last;) {
      const std::ptrdiff_t first = std::max<std::ptrdiff_t>(start_of(level, node), 1);
      const std::ptrdiff_t end = std::min(start_of(level, node + 1), last + 1);
      if (may_win(rays, bulge_m_km2, depth, level, node, first, end - 1)) {
        if (level > 0) {
          --level;
          node *= 2;
          continue;
        }
        for (std::ptrdiff_t sample = first; sample < end; ++sample)
          try_sample(rays, bulge_m_km2, sample, found);
        depth = sqrt(-found.value);
      }
      const auto climb = static_cast<std::size_t>(std::countr_zero(++node));
      level += climb;
      node >>= climb;
    }
    return found;
  }

 private:
  static constexpr std::ptrdiff_t leaf_size = 8;

  /// No height of its stretch lies above it.
  struct Roof {
    double first_m;
    double m_per_sample;
  };

  [[nodiscard]] static std::size_t leaf_of(std::ptrdiff_t sample) {
    return static_cast<std::size_t>(sample / leaf_size);
  }
  [[nodiscard]] static std::ptrdiff_t start_of(std::size_t level, std::size_t node) {
    return static_cast<std::ptrdiff_t>(node << level) * leaf_size;
  }

  [[nodiscard]] static Real closeness(const Rays<Real>& rays, double bulge_m_km2, Real sample,
                                      Real height_m) {
    const Real x_km = sample * rays.step_km;
    return square(rays.rise_m(x_km, height_m, bulge_m_km2)) / (x_km * (x_km - rays.length_km));
  }

  void try_sample(const Rays<Real>& rays, double bulge_m_km2, std::ptrdiff_t sample,
                  Best<Real>& found) const {
    const Real index = static_cast<double>(sample);
    found.offer(closeness(rays, bulge_m_km2, index, heights_m_.from(sample)), index);
  }

  /// A sample wins if rise + depth sqrt(x (d - x)) > 0. With the roof for the ground, that function
  /// is concave, so it lies below its tangent at the middle of the stretch. Both sides are
  /// multiplied by the root, which spares a division.
  [[nodiscard]] bool may_win(const Rays<Real>& rays, double bulge_m_km2, Real depth,
                             std::size_t level, std::size_t node, std::ptrdiff_t first,
                             std::ptrdiff_t last) {
    if (node >= levels_[level].size()) build(level, node);
    const Roof& roof = levels_[level][node];
    const double middle = 0.5 * static_cast<double>(first + last);
    const double x_km = middle * rays.step_km;
    const double roof_m =
        roof.first_m + roof.m_per_sample * (middle - static_cast<double>(start_of(level, node)));
    const Real spread_km2 = x_km * (rays.length_km - x_km);
    const Real root_km = sqrt(spread_km2);
    const Real at_middle = rays.rise_m(x_km, roof_m, bulge_m_km2) * root_km + depth * spread_km2;
    const Real lean_km = rays.length_km - 2.0 * x_km;
    const Real per_sample =
        (roof.m_per_sample + rays.step_km * (bulge_m_km2 * lean_km - rays.slope_m_km)) * root_km +
        (0.5 * rays.step_km) * depth * lean_km;
    return any(depth > 0.0 &&
               at_middle + abs(per_sample) * (0.5 * static_cast<double>(last - first)) >= 0.0);
  }

  /// Roofs are built when they are first asked for, since most receivers far out are hidden.
  [[gnu::noinline]] void build(std::size_t top, std::size_t top_node) {
    const std::ptrdiff_t end = std::min(start_of(top, top_node + 1), heights_m_.count());
    for (std::size_t level = 0; level <= top; ++level) {
      std::vector<Roof>& roofs = levels_[level];
      roofs.reserve((leaf_of(heights_m_.count()) >> level) + 1);
      while (start_of(level, roofs.size()) < end)
        roofs.push_back(level == 0 ? leaf_roof(roofs.size()) : joined_roof(level, roofs.size()));
    }
  }

  [[nodiscard]] Roof leaf_roof(std::size_t leaf) const {
    const std::ptrdiff_t start = start_of(0, leaf);
    const double start_m = heights_m_.from(std::max<std::ptrdiff_t>(start, 1));
    Roof roof{start_m, (heights_m_.from(start + leaf_size - 1) - start_m) / (leaf_size - 1)};
    for (std::ptrdiff_t i = 1; i < leaf_size; ++i) {
      roof.first_m = std::max(
          roof.first_m, heights_m_.from(start + i) - roof.m_per_sample * static_cast<double>(i));
    }
    return roof;
  }

  [[nodiscard]] Roof joined_roof(std::size_t level, std::size_t node) const {
    const std::vector<Roof>& below = levels_[level - 1];
    const Roof& left = below[2 * node];
    if (2 * node + 1 == below.size()) return left;
    const Roof& right = below[2 * node + 1];
    const auto half = static_cast<double>(start_of(level - 1, 1));
    const double left_end_m = left.first_m + left.m_per_sample * (half - 1.0);
    const double right_end_m = right.first_m + right.m_per_sample * (half - 1.0);
    const double m_per_sample = (right_end_m - left.first_m) / (2.0 * half - 1.0);
    return {std::max({left.first_m, left_end_m - m_per_sample * (half - 1.0),
                      right.first_m - m_per_sample * half}),
            m_per_sample};
  }

  const PaddedHeights& heights_m_;
  std::ptrdiff_t lag_;
  std::vector<std::vector<Roof>> levels_;  ///< From the leaves up.
};

}  // namespace guardband::radio::p452::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
