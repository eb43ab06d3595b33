#pragma once

#include <algorithm>
#include <optional>

#include "guardband/geo/shape_distance.hpp"
#include "guardband/geo/terrain.hpp"
#include "guardband/radio/antenna/pattern.hpp"
#include "guardband/radio/propagation/p452.hpp"
#include "guardband/radio/propagation/p452/keys.hpp"
#include "guardband/radio/spectrum/s524.hpp"
#include "studies/coordination/cell_grid.hpp"
#include "studies/coordination/service_area.hpp"

namespace guardband::studies::coordination {

struct Criterion {
  std::string name;
  double level_dbw_mhz;
  radio::p452::TimeShare time;
};

struct Station {
  radio::p452::Terminal terminal;
  std::shared_ptr<const radio::Pattern> antenna;
  double power_dbw_mhz;
  double satellite_lon_deg;
  std::optional<radio::DensityLimit> s524_limit;

  [[nodiscard]] geo::LookAngles look_from(geo::LatLon point, double ground_m) const {
    return geo::look_at_geostationary(point, ground_m + terminal.height_m, satellite_lon_deg);
  }
};

/// The radials about each position, in blocks of neighbours.
struct Radials {
  double azimuth_step_deg;
  double length_km;
  std::size_t count;
  std::size_t step_count;  ///< Along each.
  std::size_t per_block;
  bool is_path_by_path;

  [[nodiscard]] std::size_t block_count() const { return (count + per_block - 1) / per_block; }
  /// Radial `count` is the first again, at 360 degrees.
  [[nodiscard]] double azimuth_deg(std::size_t radial) const {
    return radial == count ? 360.0 : static_cast<double>(radial) * azimuth_step_deg;
  }
  [[nodiscard]] double distance_km(std::size_t sample) const {
    return length_km * static_cast<double>(sample) / static_cast<double>(step_count);
  }
};

struct FixedDistances {
  std::vector<double> distances_km;  ///< Rising; empty if the job has none.
  geo::Bounds region;

  /// How many of them a point this far from the service area lies outside.
  [[nodiscard]] std::size_t count_below(double distance_km) const {
    return std::ranges::lower_bound(distances_km, distance_km) - distances_km.begin();
  }
};

/// A coordination job, read and checked.
struct Scenario {
  explicit Scenario(const job::Section& job);

  ServiceArea service_area;
  Station station;
  radio::p452::Model model;
  radio::p452::RefractivityMaps refractivity;
  radio::p452::Terminal receiver;  ///< With its peak gain.
  std::string receiver_pattern;
  geo::Terrain terrain;
  std::vector<Criterion> criteria;
  Radials radials;
  double cell_km;
  CellGrid grid;
  FixedDistances fixed;
  geo::ShapeDistance to_service_area;
  bool keeps_contours = false;
  bool keeps_power = false;
  std::vector<std::string> terrain_notes;
};

[[nodiscard]] job::Keys keys();

}  // namespace guardband::studies::coordination
