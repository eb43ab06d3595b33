#pragma once

#include <span>

#include "guardband/radio/propagation/p452/sweep.hpp"
#include "radio/propagation/p452/survey_kernel.hpp"

namespace guardband::radio::p452 {

/// What the receivers of a radial have in common.
struct RadialSetting {
  const Constants& constants;
  double step_km;
  double radius_km;
  double n0;
  double clutter_db;
  std::span<const TimeShare> times;
  std::vector<TimeTerms<double>> annual_terms;  ///< For each of the times.
};

/// Writes the losses of a full batch: on lanes, or one by one.
void batch_losses(const RadialSetting& setting, const ReceiverBatch<float>& batch,
                  RadialLosses& losses);
void batch_losses(const RadialSetting& setting, const ReceiverBatch<double>& batch,
                  RadialLosses& losses);

}  // namespace guardband::radio::p452
