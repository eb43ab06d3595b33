// From a batch of receivers to the terms of the formulas, and from those to the losses of a radial.
#if defined(GUARDBAND_P452_BATCH_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_P452_BATCH_INL_HPP
#undef GUARDBAND_P452_BATCH_INL_HPP
#else
#define GUARDBAND_P452_BATCH_INL_HPP
#endif

#include <algorithm>
#include <array>
#include <utility>

#include "guardband/core/lanes-inl.hpp"
#include "radio/propagation/p452/sweep_kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::p452::HWY_NAMESPACE {

namespace simd = core::HWY_NAMESPACE;

/// The sample at or before a point, such that it and the next lie between the antennas.
template <class Real>
GUARDBAND_INLINE Real sample_before_km(Real point_km, Real length_km, double step_km) {
  return max(min(floor(point_km * (1.0 / step_km)) * step_km, length_km - 2.0 * step_km), step_km);
}

/// The steepest ray from the transmitter to a sample of the smooth surface, above the straight ray.
template <class Real>
GUARDBAND_INLINE Real smooth_slope_m_km(const SmoothPath<Real>& path, double radius_km,
                                        double step_km) {
  const Real near_km =
      sample_before_km(sqrt(path.tx_height_m * (radius_km / 500.0)), path.length_km, step_km);
  const Real far_km = near_km + step_km;
  return max(smooth_rise_m(path, near_km, radius_km) / near_km,
             smooth_rise_m(path, far_km, radius_km) / far_km);
}

/// The Bullington nu of a smooth surface sampled in equal steps. The slopes from each end, and nu
/// itself, each have a single peak, so the two samples around it stand for the whole scan.
template <class Real>
GUARDBAND_INLINE Real even_smooth_nu(const SmoothPath<Real>& path, double radius_km, double step_km,
                                     double wavelength_m) {
  const SmoothPath<Real> reversed{path.length_km, path.rx_height_m, path.tx_height_m};
  const Real tx_slope_m_km = smooth_slope_m_km(path, radius_km, step_km);
  const auto is_hidden = tx_slope_m_km > 0.0;
  Real hidden_nu = 0.0;
  if (any(is_hidden)) {
    hidden_nu = crossing_nu(tx_slope_m_km, smooth_slope_m_km(reversed, radius_km, step_km),
                            path.length_km, wavelength_m);
    if (all(is_hidden)) return hidden_nu;
  }
  const Real near_km = sample_before_km(grazing_point_km(path, radius_km), path.length_km, step_km);
  const Real far_km = near_km + step_km;
  return select(
      is_hidden, hidden_nu,
      max(edge_nu(smooth_rise_m(path, near_km, radius_km), near_km, path.length_km, wavelength_m),
          edge_nu(smooth_rise_m(path, far_km, radius_km), far_km, path.length_km, wavelength_m)));
}

template <class Real, std::size_t... fields>
GUARDBAND_INLINE Geometry<Real> fields_at(const ReceiverBatch<Element<Real>>& batch,
                                          std::size_t place,
                                          std::index_sequence<fields...> /*all*/) {
  return {simd::load<Real>(&batch.path[fields][place])...};
}

template <class Real>
GUARDBAND_INLINE Geometry<Real> geometry_at(const ReceiverBatch<Element<Real>>& batch,
                                            std::size_t place) {
  return fields_at<Real>(batch, place,
                         std::make_index_sequence<ReceiverBatch<double>::field_count>());
}

template <class Real>
GUARDBAND_INLINE Setting<Real> setting_at(const RadialSetting& radial,
                                          const ReceiverBatch<Element<Real>>& batch,
                                          std::size_t place, const Geometry<Real>& path) {
  const SmoothPath<Real> smooth = smooth_path(path);
  const double wavelength_m = radial.constants.wavelength_m;
  return {simd::load<Real>(&batch.lat_deg[place]),
          simd::load<Real>(&batch.gains_dbi[place]),
          even_smooth_nu(smooth, radial.radius_km, radial.step_km, wavelength_m),
          even_smooth_nu(smooth, beta_radius_km, radial.step_km, wavelength_m),
          radial.radius_km,
          radial.n0,
          radial.clutter_db};
}

template <class Real>
GUARDBAND_INLINE TimeTerms<Real> in_every_lane(const TimeTerms<double>& time) {
  return {time.log10_pct, time.log10_of_median, time.inverse_normal, time.scatter_gain_db};
}

/// There must be room for a whole vector.
template <class Real>
GUARDBAND_INLINE void store_losses(Real loss_db, double* to) {
  std::array<Element<Real>, simd::lane_count<Real>> numbers;
  simd::store(loss_db, numbers.data());
  std::ranges::copy(numbers, to);
}

}  // namespace guardband::radio::p452::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
