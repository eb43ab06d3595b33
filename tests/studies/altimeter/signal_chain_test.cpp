#include "studies/altimeter/signal_chain.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace guardband::studies::altimeter {
namespace {

SignalChain d1_chain(const std::string& changes = "") {
  return {radio::read_altimeter(
              job::Section::from_toml(radio::altimeter_keys(), "preset = 'M.2059-D1'\n" + changes)),
          job::Section::from_toml(SignalChain::detector_keys(), "")};
}

TEST(SignalChain, MixingAndTransformingIsTheMatchedFilter) {
  // The slow way: correlate the echo with delayed copies of the up ramp, at 150 MS/s.
  constexpr double bandwidth_hz = 150e6;
  constexpr double ramp_s = 0.5 / 143.0;
  const auto chirp_turns = [](double time_s) {
    return bandwidth_hz * time_s * (0.5 * time_s / ramp_s - 0.5);
  };
  const SignalChain chain = d1_chain();
  const double altitude_m = 430.0;
  const Samples profile = chain.echo_profile({altitude_m, 0.0}, Ramp::up);
  const auto peak = static_cast<std::size_t>(
      std::ranges::max_element(profile, {}, [](auto cell) { return std::norm(cell); }) -
      profile.begin());
  EXPECT_NEAR(chain.range_m(peak), altitude_m, 0.5);

  const auto samples = static_cast<int>(bandwidth_hz * ramp_s);
  for (const std::size_t cell : {peak - 1, peak, peak + 1, peak + 5}) {
    std::complex<double> sum = 0.0;
    for (int i = 0; i < samples; ++i) {
      const double time_s = i / bandwidth_hz;
      const double turns = chirp_turns(time_s - 2.0 * altitude_m / 299'792'458.0) -
                           chirp_turns(time_s - 2.0 * chain.range_m(cell) / 299'792'458.0);
      sum += std::polar(1.0, 2.0 * std::numbers::pi * turns);
    }
    EXPECT_NEAR(std::abs(profile[cell]), std::abs(sum) / samples, 2e-3) << cell;
  }
}

TEST(SignalChain, FindsAnyAltitudeWithoutNoiseWhileClimbingOrDescending) {
  for (const char* changes : {"", "repetition_hz = 1000\nif_bandwidth_mhz = 2"}) {
    const SignalChain chain = d1_chain(changes);
    const Samples silence(chain.profile_size());
    core::RandomSequence random({3, "descent"}, 0);
    for (int round = 0; round < 200; ++round) {
      const Descent descent{chain.max_altitude_m() * std::pow(1e-4, random.uniform()),
                            200.0 * (random.uniform() - 0.5)};
      std::array<RampReading, 2> ramps;
      chain.read_ramp(chain.echo_profile(descent, Ramp::up), 1.0, silence, ramps[0]);
      chain.read_ramp(chain.echo_profile(descent, Ramp::down), 1.0, silence, ramps[1]);
      EXPECT_NEAR(chain.altitude_m(ramps).value_or(NAN), descent.altitude_m, 0.1)
          << descent.climb_m_s;
    }
  }
}

TEST(SignalChain, DopplerMovesTheRampsApart) {
  const SignalChain chain = d1_chain();
  RampReading up;
  chain.read_ramp(chain.echo_profile({200.0, -30.0}, Ramp::up), 1.0, Samples(chain.profile_size()),
                  up);
  // The range at mid-ramp, plus speed * frequency / sweep rate.
  const double ramp_s = 0.5 / 143.0;
  EXPECT_NEAR(up.strongest_m.value_or(NAN),
              200.0 + 30.0 * ramp_s / 2.0 - 30.0 * 4300.0 / 150.0 * ramp_s, 0.02);
}

TEST(SignalChain, OneRampOrTwoThatDisagreeGiveNoAltitude) {
  const SignalChain chain = d1_chain();
  const auto altitude_m = [&](std::optional<double> up_m, std::optional<double> down_m) {
    return chain.altitude_m({{{.strongest_m = up_m}, {.strongest_m = down_m}}});
  };
  EXPECT_EQ(altitude_m(99.0, 103.0), 101.0);
  EXPECT_EQ(altitude_m(99.0, std::nullopt), std::nullopt);
  EXPECT_EQ(altitude_m(99.0, 700.0), std::nullopt);
}

TEST(Cfar, ThresholdIsAlphaTimesTheMeanOfTheTrainingCells) {
  core::RandomSequence random({1, "cells"}, 0);
  std::vector<double> power(103);
  for (double& cell : power) cell = random.uniform();
  power[20] = 1e25;
  std::vector<double> threshold;
  Cfar(14, 4, 1e-3).find_thresholds(power, threshold);
  const double alpha = 14.0 * (std::pow(1e-3, -1.0 / 14.0) - 1.0);
  for (std::size_t i = 9; i < 94; ++i) {
    double sum = 0.0;
    for (std::size_t away = 3; away <= 9; ++away) sum += power[i - away] + power[i + away];
    EXPECT_NEAR(threshold[i] / (alpha * sum / 14.0), 1.0, 1e-12) << i;
  }
  EXPECT_EQ(threshold[8], INFINITY);
  EXPECT_EQ(threshold[94], INFINITY);
}

TEST(GainControl, SettlesOnTheReferenceAfterAStep) {
  std::vector<double> power(2000, 1e-6);
  std::fill(power.begin() + 1000, power.end(), 9e-6);
  control_gain(power, 0.05);
  EXPECT_NEAR(power[999], 1.0, 1e-6);
  EXPECT_NEAR(power[1000], 9.0, 1e-5);
  // Amplitude 1.5 times the mean: the error shrinks by 1 - 0.05 * 1.5 in each cell.
  EXPECT_NEAR(std::sqrt(power[1010]), 1.0 + 2.0 * std::pow(0.925, 10), 1e-6);
}

}  // namespace
}  // namespace guardband::studies::altimeter
