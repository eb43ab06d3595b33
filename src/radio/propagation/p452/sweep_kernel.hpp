#pragma once

#include <span>

#include "guardband/radio/propagation/p452/sweep.hpp"
#include "radio/propagation/p452/survey_kernel.hpp"

namespace guardband::radio::p452 {

/// What the receivers of a radial have in common.
struct RadialSetting {
  /// Without clutter, and as yet without the annual terms.
  [[nodiscard]] static RadialSetting of(const Radial& radial, const Constants& constants,
                                        std::span<const TimeShare> times) {
    const Refractivity& air = radial.link.refractivity;
    return {
        constants, radial.profile.distance_km[1], median_radius_km(air.delta_n), air.n0, 0.0, times,
        {}};
  }

  const Constants& constants;
  double step_km;
  double radius_km;
  double n0;
  double clutter_db;
  std::span<const TimeShare> times;
  std::vector<TimeTerms<double>> annual_terms;  ///< For each of the times.
};

/// Writes the losses of a batch: on lanes, or one by one.
void batch_losses(const RadialSetting& setting, const ReceiverBatch<float>& batch,
                  RadialLosses& losses);
void batch_losses(const RadialSetting& setting, const ReceiverBatch<double>& batch,
                  RadialLosses& losses);

}  // namespace guardband::radio::p452
