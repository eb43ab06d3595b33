#pragma once

#include <array>
#include <bit>
#include <span>

#include "guardband/radio/propagation/p452/sweep.hpp"

namespace guardband::radio::p452 {

/// All that differs between the receivers of a radial.
template <class Real>
struct Receiver {
  Geometry<Real> path;
  Real lat_deg;
  Real gains_dbi;
};

inline constexpr std::size_t batch_capacity = 64;

/// Receivers as a structure of arrays, few enough to stay in the first-level cache.
template <class Number>
struct ReceiverBatch {
  static constexpr std::size_t field_count = sizeof(Receiver<double>) / sizeof(double);

  void put(std::size_t place, const Receiver<double>& receiver) {
    const auto values = std::bit_cast<std::array<double, field_count>>(receiver);
#pragma GCC unroll 32
    for (std::size_t field = 0; field < field_count; ++field)
      fields[field][place] = static_cast<Number>(values[field]);
  }

  alignas(64) std::array<std::array<Number, batch_capacity>, field_count> fields;
};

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

/// Writes the losses of a full batch from sample `first` on: on lanes, or one by one.
void batch_losses(const RadialSetting& setting, const ReceiverBatch<float>& batch,
                  std::size_t first, RadialLosses& losses);
void batch_losses(const RadialSetting& setting, const ReceiverBatch<double>& batch,
                  std::size_t first, RadialLosses& losses);

}  // namespace guardband::radio::p452
