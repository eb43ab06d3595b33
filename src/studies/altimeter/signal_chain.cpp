#include "studies/altimeter/signal_chain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "guardband/core/memo.hpp"
#include "guardband/core/normal.hpp"

namespace guardband::studies::altimeter {
namespace {

constexpr std::size_t max_range_cells = 100'000;

std::size_t read_even_count(const job::Section& detector, std::string_view key) {
  const std::int64_t count = detector.whole_number(key);
  if (count % 2 != 0) detector.fail(key, "must be even: half lie on each side of the tested cell");
  return static_cast<std::size_t>(count);
}

Cfar read_cfar(const job::Section& detector) {
  const std::size_t training_cells = read_even_count(detector, "training_cells");
  const std::size_t guard_cells = read_even_count(detector, "guard_cells");
  return {training_cells, guard_cells, detector.number("false_alarm_probability")};
}

std::size_t count_if_cells(const radio::Altimeter& altimeter, const job::Section& detector) {
  const double cells = altimeter.if_bandwidth_mhz * 1e6 / (2.0 * altimeter.repetition_hz);
  if (cells < 8.0 || cells > max_range_cells) {
    detector.fail("", fmt::format("altimeter.if_bandwidth_mhz and repetition_hz make {:.0f} range "
                                  "cells, outside the limits of 8 to {}",
                                  cells, max_range_cells));
  }
  return static_cast<std::size_t>(cells);
}

/// Where a tone lies from the middle one of three cells: Jacobsen and Kootsookos, "Fast, Accurate
/// Frequency Estimators", for a rectangular window.
double peak_offset_cells(std::complex<double> before, std::complex<double> peak,
                         std::complex<double> after) {
  return std::clamp(std::real((before - after) / (2.0 * peak - before - after)), -0.5, 0.5);
}

}  // namespace

job::Keys SignalChain::detector_keys() {
  using namespace job;
  return {
      whole_number("training_cells", {2, 1000},
                   "How many cells estimate the noise, on both sides together.")
          .with_default("50"),
      whole_number("guard_cells", {0, 100},
                   "How many cells are left out next to the tested one, on both sides together.")
          .with_default("2"),
      number("false_alarm_probability", {1e-20, 0.5},
             "The chance that noise alone passes the threshold, in one cell of one ramp.")
          .with_default("1e-7"),
      number("agc_step", {0, 0.1}, "The gain control's step for each cell; 0 holds the gain.")
          .with_default("1e-4"),
      number("max_climb_m_s", {0, 1000}, "Ramps that imply a faster climb or descent are a miss.")
          .with_default("200")};
}

SignalChain::SignalChain(const radio::Altimeter& altimeter, const job::Section& detector)
    : sweep_{altimeter.freq_mhz * 1e6, altimeter.sweep_bandwidth_mhz * 1e6,
             0.5 / altimeter.repetition_hz},
      max_climb_m_s_(detector.number("max_climb_m_s")),
      agc_step_(detector.number("agc_step")),
      cfar_(read_cfar(detector)),
      if_cells_(count_if_cells(altimeter, detector)),
      doppler_cells_(static_cast<std::size_t>(sweep_.doppler_cells(max_climb_m_s_)) + 1),
      zero_cell_(cfar_.reach() + doppler_cells_),
      profile_size_(2 * zero_cell_ + if_cells_ + 1),
      fourier_(Fourier::quick_size(profile_size_)) {}

double SignalChain::max_altitude_m() const {
  return static_cast<double>(if_cells_) * sweep_.cell_m();
}

Samples SignalChain::matched_filter(Samples beat) const {
  Samples profile = fourier_(std::move(beat));
  std::rotate(profile.begin(), profile.end() - static_cast<std::ptrdiff_t>(zero_cell_),
              profile.end());
  profile.resize(profile_size_);
  return profile;
}

Samples SignalChain::echo_profile(Descent descent, Ramp ramp) const {
  // The cases of a sweep mostly have the same echoes. Those of a long profile would take much room.
  constexpr std::size_t most_cells = 5000;
  static core::Memo<std::array<double, 8>, Samples> memo(200);
  if (profile_size_ > most_cells) return mix_echo(descent, ramp);
  return memo.get({sweep_.centre_hz, sweep_.bandwidth_hz, sweep_.ramp_s,
                   static_cast<double>(zero_cell_), static_cast<double>(profile_size_),
                   descent.altitude_m, descent.climb_m_s, ramp == Ramp::up ? 1.0 : -1.0},
                  [&] { return mix_echo(descent, ramp); });
}

Samples SignalChain::mix_echo(Descent descent, Ramp ramp) const {
  Samples beat(Fourier::quick_size(profile_size_));
  const auto count = static_cast<double>(beat.size());
  const double start_s = ramp == Ramp::up ? -sweep_.ramp_s : 0.0;
  // The down ramp beats at negative frequencies. Mirror it, so that range rises in both.
  const double sign = ramp == Ramp::up ? 1.0 : -1.0;
  for (std::size_t i = 0; i < beat.size(); ++i) {
    const double time_s = start_s + sweep_.ramp_s * (static_cast<double>(i) + 0.5) / count;
    const SinCos mixed =
        sin_cos_turns(sweep_.phase_turns(time_s) - sweep_.echo_phase_turns(time_s, descent));
    beat[i] = {mixed.cos / count, sign * mixed.sin / count};
  }
  return matched_filter(std::move(beat));
}

Samples SignalChain::noise_profile(core::RandomSequence& random) const {
  Samples beat(Fourier::quick_size(profile_size_));
  const double sigma = std::sqrt(0.5 / static_cast<double>(beat.size()));
  for (std::complex<double>& sample : beat) {
    sample = {sigma * core::normal_quantile(random.uniform()),
              sigma * core::normal_quantile(random.uniform())};
  }
  return matched_filter(std::move(beat));
}

void SignalChain::read_ramp(const Samples& echo, double amplitude, const Samples& noise,
                            RampReading& reading) const {
  const auto cell = [&](std::size_t i) { return amplitude * echo[i] + noise[i]; };
  reading.power.resize(profile_size_);
  for (std::size_t i = 0; i < profile_size_; ++i) {
    reading.power[i] = square(cell(i).real()) + square(cell(i).imag());
  }
  control_gain(reading.power, agc_step_);
  cfar_.find_thresholds(reading.power, reading.threshold);

  reading.strongest_m.reset();
  double strongest = 0.0;
  for (std::size_t i = 0; i < profile_size_; ++i) {
    if (reading.power[i] > reading.threshold[i] && reading.power[i] > strongest) {
      strongest = reading.power[i];
      reading.strongest_m =
          range_m(i) + sweep_.cell_m() * peak_offset_cells(cell(i - 1), cell(i), cell(i + 1));
    }
  }
}

std::optional<double> SignalChain::altitude_m(const std::array<RampReading, 2>& ramps) const {
  const std::optional<double> up_m = ramps[0].strongest_m;
  const std::optional<double> down_m = ramps[1].strongest_m;
  if (!up_m || !down_m) return std::nullopt;
  if (abs(*up_m - *down_m) > 2.0 * static_cast<double>(doppler_cells_) * sweep_.cell_m()) {
    return std::nullopt;
  }
  return 0.5 * (*up_m + *down_m);
}

}  // namespace guardband::studies::altimeter
