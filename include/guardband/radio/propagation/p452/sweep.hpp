#pragma once

#include <functional>
#include <span>
#include <vector>

#include "guardband/core/instruction_set.hpp"
#include "guardband/radio/propagation/p452.hpp"

namespace guardband::radio::p452 {

/// One transmitter, and a receiver at each sample of a profile in turn.
struct Radial {
  const Profile& profile;  ///< In equal steps.
  Link link;               ///< Its latitude and transmitter gain give way to the two below.
  std::span<const double> mid_lat_deg;  ///< For the receiver at each sample.
  /// The transmitter's gain towards its horizon, by the horizon's elevation.
  std::function<double(double elevation_deg)> tx_gain_dbi;
  /// The same for the receiver. If it is empty, the link's gain holds.
  std::function<double(double elevation_deg)> rx_gain_dbi{};
};

/// By sample. The transmitter's own sample holds nothing.
struct RadialLosses {
  std::vector<std::vector<double>> loss_db;  ///< For each share of time.
  std::vector<double> tx_gain_dbi;
  std::vector<double> rx_gain_dbi{};
  std::vector<double> tx_elevation_deg{};  ///< At which the ray leaves the transmitter.

  void resize(std::size_t time_count, std::size_t sample_count);
};

/// What Model::path gives for each receiver, at a cost that hardly grows with the length. No
/// receiver is skipped. The vector kernel takes the losses, though not the geometry, in single
/// precision, which is right to 0.005 dB. It reuses the memory of `losses`.
void sweep(const Model& model, const Radial& radial, std::span<const TimeShare> times,
           core::Kernel kernel, RadialLosses& losses);

/// The same, path by path.
void sweep_path_by_path(const Model& model, const Radial& radial, std::span<const TimeShare> times,
                        RadialLosses& losses);

}  // namespace guardband::radio::p452
