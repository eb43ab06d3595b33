#include "radio/propagation/p452/sweep_kernel.hpp"

#include <algorithm>
#include <utility>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radio/propagation/p452/sweep_kernel.cpp"
#include <hwy/foreach_target.h>
#include "guardband/core/lanes-inl.hpp"
// clang-format on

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
GUARDBAND_INLINE Geometry<Real> geometry_at(const ReceiverBatch<Element<Real>>& batch,
                                            std::size_t place,
                                            std::index_sequence<fields...> /*all*/) {
  return {simd::load<Real>(&batch.path[fields][place])...};
}

template <class Real>
GUARDBAND_INLINE void losses_on(const RadialSetting& radial,
                                const ReceiverBatch<Element<Real>>& batch, RadialLosses& result) {
  const double wavelength_m = radial.constants.wavelength_m;
  for (std::size_t place = 0; place < batch.count; place += simd::lane_count<Real>) {
    const Geometry<Real> path = geometry_at<Real>(
        batch, place, std::make_index_sequence<ReceiverBatch<double>::field_count>());
    const Real lat_deg = simd::load<Real>(&batch.lat_deg[place]);
    const SmoothPath<Real> smooth = smooth_path(path);
    const Setting<Real> setting{
        lat_deg,
        simd::load<Real>(&batch.gains_dbi[place]),
        even_smooth_nu(smooth, radial.radius_km, radial.step_km, wavelength_m),
        even_smooth_nu(smooth, beta_radius_km, radial.step_km, wavelength_m),
        radial.radius_km,
        radial.n0,
        radial.clutter_db};
    const PathTerms<Real> terms = path_terms(path, setting, radial.constants);
    for (std::size_t time = 0; time < radial.times.size(); ++time) {
      const TimeTerms<double>& annual = radial.annual_terms[time];
      const TimeTerms<Real> share =
          radial.times[time].of_worst_month
              ? worst_month_terms(radial.times[time].pct, lat_deg, terms.sea_fraction)
              : TimeTerms<Real>{annual.log10_pct, annual.log10_of_median, annual.inverse_normal,
                                annual.scatter_gain_db};
      std::array<Element<Real>, simd::lane_count<Real>> total_db;
      simd::store(losses(terms, share).total_db, total_db.data());
      std::ranges::copy(total_db, &result.loss_db[time][batch.first_sample + place]);
    }
  }
}

HWY_FLATTEN void losses_on_lanes(const RadialSetting& radial, const ReceiverBatch<float>& batch,
                                 RadialLosses& result) {
  losses_on<simd::Floats>(radial, batch, result);
}

// On ARM, code of a target cannot be inlined into a plain function.
#if HWY_TARGET == HWY_STATIC_TARGET
void losses_on_doubles(const RadialSetting& radial, const ReceiverBatch<double>& batch,
                       RadialLosses& result) {
  losses_on<double>(radial, batch, result);
}
#endif

}  // namespace guardband::radio::p452::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::radio::p452 {

HWY_EXPORT(losses_on_lanes);

void batch_losses(const RadialSetting& setting, const ReceiverBatch<float>& batch,
                  RadialLosses& losses) {
  HWY_DYNAMIC_DISPATCH(losses_on_lanes)(setting, batch, losses);
}

void batch_losses(const RadialSetting& setting, const ReceiverBatch<double>& batch,
                  RadialLosses& losses) {
  HWY_NAMESPACE::losses_on_doubles(setting, batch, losses);
}

}  // namespace guardband::radio::p452
#endif
