// The straight rays to a vector of receivers that stand at neighbouring samples of a radial.
#if defined(GUARDBAND_P452_RAYS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_P452_RAYS_INL_HPP
#undef GUARDBAND_P452_RAYS_INL_HPP
#else
#define GUARDBAND_P452_RAYS_INL_HPP
#endif

#include <cstddef>
#include <span>
#include <vector>

#include "guardband/core/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::p452::HWY_NAMESPACE {

namespace simd = core::HWY_NAMESPACE;

/// So many samples before each receiver are tried one by one. Those further back are the same for
/// all lanes, and are searched.
inline constexpr std::ptrdiff_t near_count = 8;
static_assert(simd::lane_count<simd::Doubles> <= near_count);

/// The height of a sample that is not there. It is finite, so that it makes no NaN.
inline constexpr double nowhere_m = -1e30;

/// The heights between the terminals, which may be read a little beyond both ends.
class PaddedHeights {
 public:
  PaddedHeights(std::span<const double> heights_m, std::ptrdiff_t lead_count)
      : count_(std::ssize(heights_m)), start_(lead_count + near_count) {
    values_m_.reserve(start_ + count_ + 2 * near_count);
    values_m_.assign(start_ + 1, nowhere_m);
    values_m_.insert(values_m_.end(), heights_m.begin() + 1, heights_m.end());
    values_m_.insert(values_m_.end(), 2 * near_count, heights_m.back());
  }

  [[nodiscard]] std::ptrdiff_t count() const { return count_; }
  [[nodiscard]] double& operator[](std::ptrdiff_t sample) { return values_m_[start_ + sample]; }
  template <class Real = double>
  [[nodiscard]] Real from(std::ptrdiff_t sample) const {
    return simd::load<Real>(&values_m_[start_ + sample]);
  }

 private:
  std::ptrdiff_t count_;
  std::ptrdiff_t start_;
  std::vector<double> values_m_;
};

template <class Real>
inline Real samples_from(std::ptrdiff_t first) {
  return simd::lane_indices<Real>() + static_cast<double>(first);
}

template <class Real>
struct Rays {
  std::ptrdiff_t first_end;  ///< The sample of the first lane's receiver.
  double step_km;
  double tx_amsl_m;
  Real length_km;
  Real rx_amsl_m;
  Real slope_m_km;

  /// How far a point lies above them, where the bulge is 500 over the Earth's radius in km.
  [[nodiscard]] Real rise_m(Real from_tx_km, Real height_m, double bulge_m_km2) const {
    return height_m - tx_amsl_m +
           from_tx_km * (bulge_m_km2 * (length_km - from_tx_km) - slope_m_km);
  }
};

/// The greatest value that each lane has been offered, and the first sample that gave it.
template <class Real>
struct Best {
  Real value;
  Real sample;

  void offer(Real other_value, Real other_sample) {
    sample = select(other_value > value, other_sample, sample);
    value = max(other_value, value);
  }
};

}  // namespace guardband::radio::p452::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
