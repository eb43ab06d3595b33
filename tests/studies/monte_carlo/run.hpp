#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "studies/monte_carlo/study.hpp"
#include "support/errors.hpp"
#include "support/study.hpp"

namespace guardband::studies::monte_carlo {

using Overrides = std::vector<std::string>;

inline Overrides operator+(Overrides first, const Overrides& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The main job, with these changes.
inline job::Job main_job(const Overrides& overrides) {
  return testing::load_job(kind(), "jobs/eess-26ghz.toml", overrides);
}

inline std::unique_ptr<engine::Study> main_study(const Overrides& overrides,
                                                 core::Kernel kernel = core::Kernel::automatic) {
  job::Job job = main_job(overrides);
  return testing::read_case(kind(), job, 0, kernel);
}

inline results::Findings run_main(const Overrides& overrides,
                                  core::Kernel kernel = core::Kernel::automatic) {
  engine::Partial partial;
  return testing::run_study(*main_study(overrides, kernel), partial);
}

inline std::string main_error(const Overrides& overrides) {
  return testing::input_error_of([&] { return run_main(Overrides{"snapshots=2"} + overrides); });
}

inline std::vector<double> numbers_of(const results::Table& table, std::string_view column) {
  return table.column(column).numbers;
}

inline std::vector<double> samples_dbw(const Overrides& overrides,
                                       core::Kernel kernel = core::Kernel::automatic) {
  return numbers_of(run_main(overrides + Overrides{"keep_samples=true"}, kernel).table("samples"),
                    "interference_dbw");
}

inline const core::Histogram& histogram_of(const results::Findings& findings,
                                           std::string_view quantity) {
  for (const results::Distribution& distribution : findings.distributions) {
    if (distribution.quantity == quantity) return distribution.histogram;
  }
  throw std::out_of_range("no distribution of " + std::string(quantity));
}

inline double exceeded(const results::Findings& findings, std::string_view quantity,
                       double exceeded_pct) {
  const core::Histogram& histogram = histogram_of(findings, quantity);
  return histogram.nth_largest(
      1 +
      static_cast<std::uint64_t>(static_cast<double>(histogram.total()) * exceeded_pct / 100.0));
}

inline double mean_of(const std::vector<double>& values) {
  double sum = 0.0;
  for (const double value : values) sum += value;
  return sum / static_cast<double>(values.size());
}

/// One station that is always on, with no gain anywhere, and a receiver 1 km away in free space.
inline const Overrides bare_link{
    "snapshots=1",
    "network.load=1",
    "topology={kind='single', cell_radius_m=100}",
    "bs.antenna={pattern='omni'}",
    "ue.antenna={pattern='omni'}",
    "bs.power_dbm=46",
    "bs.ohmic_loss_db=0",
    "path={model='free-space', polarisation_loss_db=0}",
    ("victim={kind='fixed-service', freq_mhz=24150, bandwidth_mhz=200, "
     "noise_temp_k=290, x_m=1000, height_m=6, "
     "antenna={pattern='omni'}}")};
/// 32.448 + 20 log10(24350 MHz) at 1 km.
inline constexpr double bare_link_loss_db = 120.1778;

}  // namespace guardband::studies::monte_carlo
