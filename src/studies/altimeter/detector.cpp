#include "studies/altimeter/detector.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace guardband::studies::altimeter {

void control_gain(std::span<double> power, double step) {
  double amplitude_sum = 0.0;
  for (double& cell : power) {
    cell = std::sqrt(cell);
    amplitude_sum += cell;
  }
  const double start = static_cast<double>(power.size()) / amplitude_sum;
  // A strong echo and a long step would otherwise drive the gain through zero.
  constexpr double least_gain = 1e-3;
  double gain = 1.0;
  for (double& cell : power) {
    const double input = start * cell;
    cell = (gain * input) * (gain * input);
    gain = std::max(gain * (1.0 - step * input) + step, least_gain);
  }
}

Cfar::Cfar(std::size_t training_cells, std::size_t guard_cells, double false_alarm_probability)
    : training_side_(training_cells / 2),
      guard_side_(guard_cells / 2),
      factor_(std::pow(false_alarm_probability, -1.0 / static_cast<double>(training_cells)) - 1.0) {
}

void Cfar::find_thresholds(std::span<const double> power, std::vector<double>& threshold) const {
  // Each window is the end of one block and the start of the next. A running sum would be simpler,
  // but loses the noise in rounding once a very strong echo has passed through it.
  const std::size_t side = training_side_;
  std::vector<double> window(power.size());  // the sum of `side` cells from each on
  for (std::size_t block = 0; block + side <= power.size(); block += side) {
    double sum = 0.0;
    for (std::size_t i = block + side; i-- > block;) window[i] = sum += power[i];
    sum = 0.0;
    for (std::size_t i = block + 1; i < block + side && i + side <= power.size(); ++i) {
      window[i] += sum += power[i + side - 1];
    }
  }
  threshold.assign(power.size(), std::numeric_limits<double>::infinity());
  for (std::size_t i = reach(); i + reach() < power.size(); ++i) {
    threshold[i] = factor_ * (window[i - reach()] + window[i + guard_side_ + 1]);
  }
}

}  // namespace guardband::studies::altimeter
