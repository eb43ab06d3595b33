#pragma once

#include <array>

#include "radio/propagation/p452/sweep_kernel.hpp"

namespace guardband::radio::p1812 {

/// What the share of locations adds for each receiver of a batch.
template <class Number>
using LocationColumn = std::array<Number, p452::batch_capacity>;

/// Writes the losses of a batch: on lanes, or one by one.
void batch_losses(const p452::RadialSetting& setting, const p452::ReceiverBatch<float>& batch,
                  const LocationColumn<float>& location_db, p452::RadialLosses& losses);
void batch_losses(const p452::RadialSetting& setting, const p452::ReceiverBatch<double>& batch,
                  const LocationColumn<double>& location_db, p452::RadialLosses& losses);

}  // namespace guardband::radio::p1812
