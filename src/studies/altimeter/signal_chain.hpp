#pragma once

#include <array>
#include <optional>
#include <vector>

#include "guardband/core/random.hpp"
#include "guardband/job/section.hpp"
#include "guardband/radio/receivers/m2059.hpp"
#include "studies/altimeter/chirp.hpp"
#include "studies/altimeter/detector.hpp"
#include "studies/altimeter/fourier.hpp"

namespace guardband::studies::altimeter {

/// What the detector made of one ramp.
struct RampReading {
  std::vector<double> power;  ///< Of each cell, behind the gain control.
  std::vector<double> threshold;
  std::optional<double> strongest_m;  ///< The range of the strongest detection.
};

/// The signal chain: mixer and transform as the matched filter, gain control, CFAR, altitude.
///
/// A profile is the matched filter's output for one ramp, by rising range. It reaches past both
/// ends of the searched cells, so that each of them has all its training cells.
class SignalChain {
 public:
  SignalChain(const radio::Altimeter& altimeter, const job::Section& detector);
  [[nodiscard]] static job::Keys detector_keys();

  [[nodiscard]] const Chirp& sweep() const { return sweep_; }
  [[nodiscard]] double max_altitude_m() const;
  [[nodiscard]] double max_climb_m_s() const { return max_climb_m_s_; }
  [[nodiscard]] std::size_t profile_size() const { return profile_size_; }
  /// How many cells at each end serve for training alone.
  [[nodiscard]] std::size_t reach() const { return cfar_.reach(); }
  [[nodiscard]] double range_m(std::size_t cell) const {
    return static_cast<double>(static_cast<std::ptrdiff_t>(cell - zero_cell_)) * sweep_.cell_m();
  }

  /// The profile of an echo that has unit power when it is centred in a cell.
  [[nodiscard]] Samples echo_profile(Descent descent, Ramp ramp) const;
  /// The profile of white noise with unit power in each cell.
  [[nodiscard]] Samples noise_profile(core::RandomSequence& random) const;

  /// The filter is linear, so the profile of echo and noise is the weighted sum of theirs.
  void read_ramp(const Samples& echo, double amplitude, const Samples& noise,
                 RampReading& reading) const;

  /// The mean of both ramps, in which the Doppler shift cancels. Nothing if either found nothing,
  /// or if they differ by more than the fastest climb explains.
  [[nodiscard]] std::optional<double> altitude_m(const std::array<RampReading, 2>& ramps) const;

 private:
  [[nodiscard]] Samples mix_echo(Descent descent, Ramp ramp) const;
  [[nodiscard]] Samples matched_filter(Samples beat) const;

  Chirp sweep_;
  double max_climb_m_s_;
  double agc_step_;
  Cfar cfar_;
  std::size_t if_cells_;
  std::size_t doppler_cells_;
  std::size_t zero_cell_;
  std::size_t profile_size_;
  Fourier fourier_;
};

}  // namespace guardband::studies::altimeter
