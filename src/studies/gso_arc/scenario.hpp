#pragma once

#include <memory>
#include <vector>

#include "guardband/radio/antenna/pattern.hpp"
#include "studies/gso_arc/aggregate.hpp"

namespace guardband::studies::gso_arc {

/// Where the receiver stands, and where it points: clockwise from north.
struct Cell {
  double lat_deg;
  double azimuth_deg;
};

/// The power flux density allowed, linear in decibels between rising angles of arrival.
struct PfdMask {
  std::vector<double> arrival_deg;
  std::vector<double> dbw_m2_hz;

  [[nodiscard]] double at(double angle_deg) const;
};

/// The interference of one cell, in units of the noise.
struct CellInterference {
  double deterministic = 0.0;
  Terms terms;
};

/// The satellites and the receiver, on a spherical Earth without refraction.
struct Scenario {
  std::vector<double> longitudes_deg;  ///< East of the receiver.
  PfdMask mask;
  double pfd_spread_db = 0.0;

  std::shared_ptr<const radio::Pattern> antenna;
  double elevation_deg = 0.0;
  /// I/N for 0 dB(W/(m2 Hz)) and 0 dBi (Rocha and Fortes, eq. 1).
  double unit_inr_db = 0.0;
  double gain_shape = 1.0;
  /// The scale of a side lobe's gamma distribution, over the reference gain.
  double gain_scale = 1.0;

  [[nodiscard]] CellInterference interference(Cell cell) const;
};

/// The keys of [satellites] and [receiver].
[[nodiscard]] job::Keys scenario_keys();
[[nodiscard]] Scenario read_scenario(const job::Section& job);

}  // namespace guardband::studies::gso_arc
