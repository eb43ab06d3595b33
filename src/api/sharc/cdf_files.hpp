#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "guardband/results/findings.hpp"

namespace guardband::api::sharc {

/// One case of a Monte Carlo job, with one other system at most.
struct Outcome {
  bool is_downlink = true;
  bool is_network_victim = false;
  std::uint64_t snapshots = 0;
  double user_bandwidth_mhz = 0.0;
  std::vector<results::Distribution> distributions;
  std::vector<double> inr_samples_db;  ///< If they were kept.
};

/// The text files of SHARC 2020, under its names and in its units.
void write_cdf_files(const Outcome& outcome, const std::filesystem::path& folder);

}  // namespace guardband::api::sharc
