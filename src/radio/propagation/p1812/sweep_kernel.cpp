#include "radio/propagation/p1812/sweep_kernel.hpp"

#include "guardband/radio/propagation/p1812/losses.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radio/propagation/p1812/sweep_kernel.cpp"
#include <hwy/foreach_target.h>
#include "radio/propagation/p452/batch-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::p1812::HWY_NAMESPACE {

namespace simd = core::HWY_NAMESPACE;
namespace shared = p452::HWY_NAMESPACE;

template <class Real>
GUARDBAND_INLINE void losses_on(const p452::RadialSetting& radial,
                                const p452::ReceiverBatch<Element<Real>>& batch,
                                const LocationColumn<Element<Real>>& location_db,
                                p452::RadialLosses& result) {
  for (std::size_t place = 0; place < batch.count; place += simd::lane_count<Real>) {
    const p452::Geometry<Real> path = shared::geometry_at<Real>(batch, place);
    const p452::PathTerms<Real> terms =
        p1812::path_terms(path, shared::setting_at(radial, batch, place, path), radial.constants);
    for (std::size_t time = 0; time < radial.times.size(); ++time) {
      const p452::Losses<Real> median =
          p452::losses(terms, shared::in_every_lane<Real>(radial.annual_terms[time]));
      shared::store_losses(basic_loss_db(median, simd::load<Real>(&location_db[place])),
                           &result.loss_db[time][batch.first_sample + place]);
    }
  }
}

HWY_FLATTEN void losses_on_lanes(const p452::RadialSetting& radial,
                                 const p452::ReceiverBatch<float>& batch,
                                 const LocationColumn<float>& location_db,
                                 p452::RadialLosses& result) {
  losses_on<simd::Floats>(radial, batch, location_db, result);
}

// On ARM, code of a target cannot be inlined into a plain function.
#if HWY_TARGET == HWY_STATIC_TARGET
void losses_on_doubles(const p452::RadialSetting& radial, const p452::ReceiverBatch<double>& batch,
                       const LocationColumn<double>& location_db, p452::RadialLosses& result) {
  losses_on<double>(radial, batch, location_db, result);
}
#endif

}  // namespace guardband::radio::p1812::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::radio::p1812 {

HWY_EXPORT(losses_on_lanes);

void batch_losses(const p452::RadialSetting& setting, const p452::ReceiverBatch<float>& batch,
                  const LocationColumn<float>& location_db, p452::RadialLosses& losses) {
  HWY_DYNAMIC_DISPATCH(losses_on_lanes)(setting, batch, location_db, losses);
}

void batch_losses(const p452::RadialSetting& setting, const p452::ReceiverBatch<double>& batch,
                  const LocationColumn<double>& location_db, p452::RadialLosses& losses) {
  HWY_NAMESPACE::losses_on_doubles(setting, batch, location_db, losses);
}

}  // namespace guardband::radio::p1812
#endif
