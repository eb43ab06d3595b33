#pragma once

#include <cstdint>
#include <span>

#include "studies/altimeter/flight.hpp"

namespace guardband::studies::altimeter {

/// The sweeps of one altitude and condition are tallied in this many integers, which merge exactly.
inline constexpr std::size_t tally_size = 9;
/// No sum can overflow within this many trials.
inline constexpr double max_trials = 1e8;

void add_to_tally(const Flight::Outcome& outcome, std::span<std::int64_t> tally);

struct SweepStatistics {
  double detected_pct;
  double bias_m;  ///< Like the next, over the sweeps that gave an altitude; NaN if none did.
  double rms_error_m;
  double ramp_detected_pct;
  double wrong_pct;  ///< Sweeps whose altitude is off by more than three cells.
  double false_alarm_rate;
};

[[nodiscard]] SweepStatistics statistics_of(std::span<const std::int64_t> tally, double cell_m);

}  // namespace guardband::studies::altimeter
