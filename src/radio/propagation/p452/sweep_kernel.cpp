#include "radio/propagation/p452/sweep_kernel.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radio/propagation/p452/sweep_kernel.cpp"
#include <hwy/foreach_target.h>
#include "radio/propagation/p452/batch-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::p452::HWY_NAMESPACE {

template <class Real>
GUARDBAND_INLINE void losses_on(const RadialSetting& radial,
                                const ReceiverBatch<Element<Real>>& batch, RadialLosses& result) {
  for (std::size_t place = 0; place < batch.count; place += simd::lane_count<Real>) {
    const Geometry<Real> path = geometry_at<Real>(batch, place);
    const Setting<Real> setting = setting_at(radial, batch, place, path);
    const PathTerms<Real> terms = path_terms(path, setting, radial.constants);
    for (std::size_t time = 0; time < radial.times.size(); ++time) {
      const TimeTerms<Real> share =
          radial.times[time].of_worst_month
              ? worst_month_terms(radial.times[time].pct, setting.lat_deg, terms.sea_fraction)
              : in_every_lane<Real>(radial.annual_terms[time]);
      store_losses(losses(terms, share).total_db,
                   &result.loss_db[time][batch.first_sample + place]);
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
