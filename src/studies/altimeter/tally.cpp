#include "studies/altimeter/tally.hpp"

#include <cmath>

namespace guardband::studies::altimeter {
namespace {

enum TallyField {
  sweep_count,
  altitude_count,
  wrong_count,
  echo_count,
  noise_cell_count,
  false_alarm_count,
  error_sum,
  whole_square_sum,
  fraction_square_sum
};
static_assert(fraction_square_sum + 1 == tally_size);

constexpr double error_scale = 0x1p16;
constexpr double fraction_scale = 0x1p32;

}  // namespace

void add_to_tally(const Flight::Outcome& outcome, std::span<std::int64_t> tally) {
  ++tally[sweep_count];
  tally[echo_count] += outcome.echoes_found;
  tally[noise_cell_count] += outcome.noise_cells;
  tally[false_alarm_count] += outcome.false_alarms;
  if (!outcome.error_cells) return;
  const double error_cells = *outcome.error_cells;
  ++tally[altitude_count];
  if (abs(error_cells) > 3.0) ++tally[wrong_count];
  tally[error_sum] += std::llround(error_cells * error_scale);
  double whole = 0.0;
  const double fraction = std::modf(square(error_cells), &whole);
  tally[whole_square_sum] += std::llround(whole);
  tally[fraction_square_sum] += std::llround(fraction * fraction_scale);
}

SweepStatistics statistics_of(std::span<const std::int64_t> tally, double cell_m) {
  const auto ratio = [&](TallyField part, TallyField whole) {
    if (tally[whole] == 0) return std::nan("");
    return static_cast<double>(tally[part]) / static_cast<double>(tally[whole]);
  };
  return {.detected_pct = 100.0 * ratio(altitude_count, sweep_count),
          .bias_m = cell_m * ratio(error_sum, altitude_count) / error_scale,
          .rms_error_m = cell_m * sqrt(ratio(whole_square_sum, altitude_count) +
                                       ratio(fraction_square_sum, altitude_count) / fraction_scale),
          .ramp_detected_pct = 50.0 * ratio(echo_count, sweep_count),
          .wrong_pct = 100.0 * ratio(wrong_count, sweep_count),
          .false_alarm_rate = ratio(false_alarm_count, noise_cell_count)};
}

}  // namespace guardband::studies::altimeter
