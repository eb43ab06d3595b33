// The horizons of both antennas, for receivers that move out along a radial.
#if defined(GUARDBAND_P452_SKYLINE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_P452_SKYLINE_INL_HPP
#undef GUARDBAND_P452_SKYLINE_INL_HPP
#else
#define GUARDBAND_P452_SKYLINE_INL_HPP
#endif

#include <algorithm>
#include <array>
#include <cmath>

#include "radio/propagation/p452/rays-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::p452::HWY_NAMESPACE {

struct HullVertex {
  double x_km;
  double y_m;
  double slope_in_m_km;  ///< Of the edge from the vertex before; these fall along a hull.
  double sample;

  /// Whether its edge, drawn on to the right, passes through or over a point.
  template <class Real>
  [[nodiscard]] auto aims_over(Real far_km, Real far_m) const {
    return y_m + slope_in_m_km * (far_km - x_km) >= far_m;
  }
};

inline constexpr std::size_t usual_hull_size = 64;

/// Keeps level ground from filling a hull.
inline constexpr double collinear_slack_m = 1e-11;

/// The steepest rays from both antennas to the ground, over an Earth of one radius. Lowering each
/// sample by the Earth's fall from the transmitter makes the rays straight lines that do not depend
/// on where the path ends, so a horizon is a vertex of the upper convex hull.
template <class Real>
class Skyline {
 public:
  /// It leaves out the `lag` samples before each receiver.
  Skyline(PaddedHeights heights_m, double step_km, double bulge_m_km2, double tx_amsl_m,
          std::ptrdiff_t lag)
      : lowered_m_(std::move(heights_m)),
        step_km_(step_km),
        bulge_m_km2_(bulge_m_km2),
        tx_amsl_m_(tx_amsl_m),
        lag_(lag) {
    for (std::ptrdiff_t first = 1; first < lowered_m_.count() + near_count; first += width) {
      const Real fall_m = bulge_m_km2 * square(samples_from<Real>(first) * step_km);
      simd::store(lowered_m_.from<Real>(first) - fall_m, &lowered_m_[first]);
    }
    for (std::ptrdiff_t back = 0; back < near_count; ++back)
      near_per_km_[back] = 1.0 / (static_cast<double>(lag + 1 + back) * step_km);
    hull_.reserve(usual_hull_size);
    hull_.push_back({0.0, nowhere_m, HUGE_VAL, 0.0});
    find_crests();
  }

  [[nodiscard]] double bulge_m_km2() const { return bulge_m_km2_; }
  [[nodiscard]] const std::vector<HullVertex>& hull() const { return hull_; }
  /// The vertices among which the last search for the receivers' horizons ended.
  [[nodiscard]] std::size_t first_tangent() const { return first_tangent_; }
  [[nodiscard]] std::size_t last_tangent() const { return last_tangent_; }

  /// Moves on to these rays. Slopes here and below are those above the rays.
  [[nodiscard]] Best<Real> tx_horizon(const Rays<Real>& rays) {
    const std::ptrdiff_t last = last_of(rays);
    while (crests_[next_crest_] <= static_cast<double>(last)) add_to_hull(crests_[next_crest_++]);
    while (last_seen_ + 1 < last) look_at(++last_seen_);
    Best<Real> horizon{tx_horizon_.value, tx_horizon_.sample};
    if (last < 1 || any(lowered_m_.from<Real>(last) - tx_amsl_m_ >
                        tx_horizon_.value * (samples_from<Real>(last) * step_km_))) {
      for (std::ptrdiff_t lane = 0; lane < width; ++lane) {
        if (last + lane >= 1) look_at(last + lane);
        const auto is_lane = simd::lane_indices<Real>() == static_cast<double>(lane);
        horizon = {select(is_lane, Real(tx_horizon_.value), horizon.value),
                   select(is_lane, Real(tx_horizon_.sample), horizon.sample)};
      }
    }
    last_seen_ = std::max(last_seen_, last + width - 1);
    return {horizon.value + bulge_m_km2_ * rays.length_km - rays.slope_m_km, horizon.sample};
  }

  [[nodiscard]] Best<Real> rx_horizon(const Rays<Real>& rays) {
    const Real lowered_m_km = rays.slope_m_km - bulge_m_km2_ * rays.length_km;
    const Real rx_m = rays.rx_amsl_m - bulge_m_km2_ * square(rays.length_km);
    const std::ptrdiff_t last = last_of(rays);
    Best<Real> horizon{-HUGE_VAL, 0.0};
#pragma GCC unroll 8
    for (std::ptrdiff_t back = 0; back < near_count; ++back) {
      horizon.offer((lowered_m_.from<Real>(last - back) - rx_m) * near_per_km_[back],
                    samples_from<Real>(last) - static_cast<double>(back));
    }

    // The search starts where the last ended, as the answer seldom moves far.
    std::size_t index = std::min(first_tangent_, hull_.size() - 1);
    while (index > 0 && !all(hull_[index].aims_over(rays.length_km, rx_m))) --index;
    Real x_km = hull_[index].x_km;
    Real y_m = hull_[index].y_m;
    Real sample = hull_[index].sample;
    for (first_tangent_ = index; index + 1 < hull_.size(); ++index) {
      const HullVertex& next = hull_[index + 1];
      const auto is_seen = next.aims_over(rays.length_km, rx_m);
      if (!any(is_seen)) break;
      first_tangent_ += all(is_seen) ? 1 : 0;
      x_km = select(is_seen, Real(next.x_km), x_km);
      y_m = select(is_seen, Real(next.y_m), y_m);
      sample = select(is_seen, Real(next.sample), sample);
    }
    last_tangent_ = index;
    horizon.offer((y_m - rx_m) / (rays.length_km - x_km), sample);
    return {horizon.value + lowered_m_km, horizon.sample};
  }

  /// For a flat Earth alone.
  [[nodiscard]] Real highest_rise_m(const Rays<Real>& rays) {
    const std::ptrdiff_t last = last_of(rays);
    Real highest_m = -HUGE_VAL;
#pragma GCC unroll 8
    for (std::ptrdiff_t back = 0; back < near_count; ++back) {
      const Real x_km = rays.length_km - static_cast<double>(lag_ + 1 + back) * step_km_;
      highest_m = max(lowered_m_.from<Real>(last - back) - rays.slope_m_km * x_km, highest_m);
    }
    highest_ = std::min(highest_, hull_.size() - 1);
    while (highest_ > 0 && any(hull_[highest_].slope_in_m_km < rays.slope_m_km)) --highest_;
    for (std::size_t index = highest_; index < hull_.size(); ++index) {
      const HullVertex& vertex = hull_[index];
      if (all(vertex.slope_in_m_km < rays.slope_m_km)) break;
      if (all(vertex.slope_in_m_km >= rays.slope_m_km)) highest_ = index;
      highest_m = max(vertex.y_m - rays.slope_m_km * vertex.x_km, highest_m);
    }
    return highest_m - tx_amsl_m_;
  }

 private:
  static constexpr std::ptrdiff_t width = simd::lane_count<Real>;

  [[nodiscard]] std::ptrdiff_t last_of(const Rays<Real>& rays) const {
    return rays.first_end - 1 - lag_;
  }

  /// A sample under a chord between two of its neighbours is no horizon once a receiver has passed
  /// them, and until then it is near. That keeps most samples from ever joining the hull.
  void find_crests() {
    crests_.resize(lowered_m_.count() + 2 * near_count);
    std::size_t count = 0;
    for (std::ptrdiff_t first = 1; first < lowered_m_.count(); first += width) {
      const Real here_m = lowered_m_.from<Real>(first);
      Real least_in_m = HUGE_VAL;
      Real most_out_m = -HUGE_VAL;
#pragma GCC unroll 4
      for (std::ptrdiff_t apart = 1; apart <= near_count; apart *= 2) {
        const double share = 1.0 / static_cast<double>(apart);
        least_in_m = min((here_m - lowered_m_.from<Real>(first - apart)) * share, least_in_m);
        most_out_m = max((lowered_m_.from<Real>(first + apart) - here_m) * share, most_out_m);
      }
      count +=
          simd::store_where(least_in_m > most_out_m, samples_from<Real>(first), &crests_[count]);
    }
    crests_[count] = HUGE_VAL;
  }

  void add_to_hull(double sample) {
    const double x_km = sample * step_km_;
    const double y_m = lowered_m_.from(static_cast<std::ptrdiff_t>(sample));
    while (hull_.size() > 1 && !hull_.back().aims_over(x_km, y_m + collinear_slack_m))
      hull_.pop_back();
    const double slope_m_km = (y_m - hull_.back().y_m) / (x_km - hull_.back().x_km);
    hull_.emplace_back() = {x_km, y_m, slope_m_km, sample};
  }

  void look_at(std::ptrdiff_t sample) {
    const double x_km = static_cast<double>(sample) * step_km_;
    const double above_m = lowered_m_.from(sample) - tx_amsl_m_;
    if (above_m > tx_horizon_.value * x_km)
      tx_horizon_ = {above_m / x_km, static_cast<double>(sample)};
  }

  PaddedHeights lowered_m_;
  double step_km_;
  double bulge_m_km2_;
  double tx_amsl_m_;
  std::ptrdiff_t lag_;
  std::array<double, near_count> near_per_km_{};
  std::vector<double> crests_;  ///< The samples that may join the hull, and then infinity.
  std::size_t next_crest_ = 0;
  std::vector<HullVertex> hull_;  ///< Its first vertex stands for no sample.
  Best<double> tx_horizon_{nowhere_m, 0.0};
  std::ptrdiff_t last_seen_ = 0;
  std::size_t first_tangent_ = 0;
  std::size_t last_tangent_ = 0;
  std::size_t highest_ = 0;
};

}  // namespace guardband::radio::p452::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
