#pragma once

// The geometry of the path to each sample of a radial. docs/methods/p452.md derives it.

#include <array>
#include <cstddef>
#include <functional>

#include "guardband/radio/propagation/p452/geometry.hpp"
#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::radio::p452 {

struct SurveyedRadial {
  const Profile& profile;  ///< In equal steps.
  Link link;               ///< With the heights from which the rays start.
  double wavelength_m;
  /// Cover counts from this far from each terminal; without it, nowhere.
  std::optional<double> cover_gap_km;
  /// Clutter makes each path start `skipped` samples late and end `lag` samples early.
  std::size_t skipped = 0;
  std::size_t lag = 0;

  /// The paths to the samples before it have too few samples.
  [[nodiscard]] std::size_t first_sample() const { return skipped + lag + 3; }
};

inline constexpr std::size_t batch_capacity = 64;

/// Receivers as a structure of arrays, few enough to stay in the first-level cache. The places from
/// `count` on hold sound paths that are not wanted.
template <class Number>
struct ReceiverBatch {
  template <class Value>
  using Column = std::array<Value, batch_capacity>;
  static constexpr std::size_t field_count = sizeof(Geometry<double>) / sizeof(double);

  /// The members of Geometry. A nu far below any that gives a loss may be too high.
  alignas(64) std::array<Column<Number>, field_count> path;
  Column<double> tx_horizon_tan;
  Column<double> rx_horizon_tan;
  Column<Number> lat_deg;    ///< The survey leaves this...
  Column<Number> gains_dbi;  ///< ...and this to its caller.
  std::size_t first_sample;
  std::size_t count;
};

template <class Number>
using BatchTaker = std::function<void(ReceiverBatch<Number>&)>;

/// Gives every receiver from the first sample on. The work is in double precision: on lanes for
/// batches of `float`, and one by one for those of `double`.
void survey(const SurveyedRadial& radial, const BatchTaker<float>& take);
void survey(const SurveyedRadial& radial, const BatchTaker<double>& take);

}  // namespace guardband::radio::p452
