#pragma once

#include <optional>

#include "guardband/core/normal.hpp"
#include "guardband/radio/propagation/p2109.hpp"
#include "guardband/radio/propagation/rooftop.hpp"
#include "scene/paths/path_query.hpp"

namespace guardband::scene {

/// A dish on a building, which is the remote end, among terminals that are all indoors.
struct Rooftop {
  radio::CityBlock block;
  bool is_on_roof = true;
  bool has_shadowing = true;
  bool has_roof_edge = false;
  bool counts_own_building = true;
  std::optional<radio::BuildingEntry> building_entry{};
  /// Building entry for base stations: one loss, or P.2109 at one deviate, or else drawn.
  std::optional<double> bs_entry_loss_db{};
  std::optional<double> bs_entry_deviate{};
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real outer_wall_loss_db(const Rooftop& rooftop,
                                                       const PathQuery<Real>& query) {
  if (!query.is_user && rooftop.bs_entry_loss_db) return *rooftop.bs_entry_loss_db;
  if (!rooftop.building_entry) return 0.0;
  const Real deviate = !query.is_user && rooftop.bs_entry_deviate
                           ? Real(*rooftop.bs_entry_deviate)
                           : core::normal_quantile(query.draws.building);
  return radio::building_entry_db(query.elevation_deg, deviate, *rooftop.building_entry);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE PathLoss<Real> loss_of(const Rooftop& rooftop,
                                                      const PathQuery<Real>& query) {
  const Real x_m = query.x_m - query.remote_x_m;
  const Real y_m = query.y_m - query.remote_y_m;
  const Real below_m = query.remote_height_m - query.height_m;
  const Real deviate =
      rooftop.has_shadowing ? core::normal_quantile(query.draws.variation) : Real(0.0);
  const auto is_own_building =
      radio::is_in_building(x_m, rooftop.is_on_roof ? y_m : y_m + radio::building_depth_m / 2.0);

  PathLoss<Real> loss{.building_db = outer_wall_loss_db(rooftop, query)};
  if (rooftop.is_on_roof) {
    loss.basic_db = radio::over_roofs_loss_db(query.slant_m, deviate, rooftop.block);
    loss.building_db = select(is_own_building, radio::floors_loss_db(below_m), loss.building_db);
  } else {
    loss.basic_db = radio::wall_mounted_loss_db(x_m, y_m, query.slant_m, deviate, rooftop.block);
  }
  if (rooftop.has_roof_edge) {
    loss.clutter_db = select(is_own_building, Real(0.0),
                             radio::roof_edge_loss_db(x_m, y_m, below_m, rooftop.block));
  }
  if (!rooftop.counts_own_building) {
    loss.basic_db = select(is_own_building, Real(blocked_loss_db), loss.basic_db);
  }
  return loss;
}

}  // namespace guardband::scene
