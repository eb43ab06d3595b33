#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "guardband/core/curve.hpp"
#include "guardband/geo/geostationary.hpp"
#include "scene/criterion.hpp"
#include "scene/link.hpp"
#include "studies/gso_arc/aggregate.hpp"

namespace guardband::studies::gso_arc {

/// As Rocha and Fortes have it: a sphere, and an orbit of 42,164 km.
inline constexpr geo::EarthAndOrbit spherical_earth{.flattening = 0.0,
                                                    .orbit_height_m = 35'785'863.0};

/// Where the receiver stands, and where it points: clockwise from north.
struct Cell {
  double lat_deg;
  double azimuth_deg;
  double phase_deg = 0.0;  ///< How far east of `longitudes_deg` all the satellites are.
};

/// The interference of one cell, in units of the noise.
struct CellInterference {
  double deterministic = 0.0;
  Terms terms;
};

/// The satellites and the receiver, on a spherical Earth without refraction.
struct Scenario {
  std::vector<double> longitudes_deg;  ///< East of the receiver.
  core::Curve pfd_dbw_m2_hz;  ///< The most that a satellite gives, by the angle of arrival.
  double pfd_spread_db = 0.0;

  scene::Receiver receiver;
  double elevation_deg = 0.0;
  scene::CoupledPower power;  ///< What passes of a satellite that sends one milliwatt a megahertz.
  scene::SignalPaths paths;
  std::vector<scene::Criterion> criteria;
  double gain_shape = 1.0;
  /// The scale of a side lobe's gamma distribution, over the reference gain.
  double gain_scale = 1.0;

  /// The satellites' spacing, if each cell is to take the worst phase within it.
  std::optional<double> phase_span_deg{};

  [[nodiscard]] CellInterference interference(Cell cell) const;
  /// The table `budget`: each satellite that a cell sees, at the mask and the reference pattern.
  [[nodiscard]] results::Table budget_table(Cell cell) const;
  [[nodiscard]] double inr_limit_db(const scene::Criterion& criterion) const;
};

/// The keys of [satellites], [receiver], [path] and [[criterion]].
[[nodiscard]] job::Keys scenario_keys();
[[nodiscard]] Scenario read_scenario(const job::Section& job);

}  // namespace guardband::studies::gso_arc
