#pragma once

#include <algorithm>
#include <optional>

#include "guardband/geo/shape_distance.hpp"
#include "scene/criterion.hpp"
#include "scene/link.hpp"
#include "scene/motion/service_area.hpp"
#include "studies/coordination/cell_grid.hpp"
#include "studies/coordination/earth_station.hpp"

namespace guardband::studies::coordination {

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
};

/// How many of these rising distances a point this far from the service area lies outside.
[[nodiscard]] inline std::size_t count_below(std::span<const double> distances_km,
                                             double distance_km) {
  return std::ranges::lower_bound(distances_km, distance_km) - distances_km.begin();
}

/// Receivers along one radial whose budgets the result is to hold.
struct BudgetRequest {
  std::size_t position = 0;
  double azimuth_deg = 0.0;
  std::vector<double> distances_km;
};

/// The radials and maps of a coordination job, read and checked.
struct Scenario {
  Scenario(const job::Section& job, scene::ServiceArea area, scene::Ground its_ground);

  scene::ServiceArea service_area;
  scene::Ground ground;
  double far_height_m;
  EarthStations stations;
  std::vector<scene::Criterion> criteria = stations.criteria();
  bool refines;
  Radials radials;
  double cell_km;
  CellGrid grid;
  FixedDistances fixed;
  geo::ShapeDistance to_service_area;
  bool keeps_contours = false;
  bool keeps_power = false;
  std::vector<std::string> terrain_notes;
  std::optional<BudgetRequest> budget;

  /// Of each position: one for each criterion and fixed distance.
  [[nodiscard]] std::size_t power_limit_count() const {
    return criteria.size() * fixed.distances_km.size();
  }
  [[nodiscard]] const geo::Terrain& terrain() const { return *ground.terrain(); }
};

[[nodiscard]] job::Keys keys();

}  // namespace guardband::studies::coordination
