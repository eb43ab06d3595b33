#pragma once

// A slow model at the speed of a table, for the vector path over level ground.

#include <optional>
#include <string>

#include "guardband/core/lookup.hpp"
#include "scene/paths/path_model.hpp"

namespace guardband::scene {

/// For one pair of heights. Rows are even in the logarithm of the distance, and columns in the root
/// of the logarithm of the share of time, as losses change fastest near the median.
struct LossTable {
  core::Lookup2d basic_db;
  core::Lookup2d scatter_weight;
  core::Lookup clutter_db;
  core::Lookup local_ray_deg;
  core::Lookup remote_ray_deg;
  double max_time_pct = 0.0;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE PathLoss<Real> loss_of(const LossTable& table,
                                                      const PathQuery<Real>& query) {
  const Real row = log(max(query.ground_m, 1.0));
  const Real column = sqrt(max(log(table.max_time_pct / query.time_pct), 0.0));
  return {.basic_db = core::interpolate(table.basic_db, row, column),
          .clutter_db = core::interpolate(table.clutter_db, row),
          .local_ray_deg = core::interpolate(table.local_ray_deg, row),
          .remote_ray_deg = core::interpolate(table.remote_ray_deg, row),
          .scatter_weight = core::interpolate(table.scatter_weight, row, column)};
}

/// What the tables must cover.
struct TableExtent {
  job::Range ground_m;
  std::optional<double> time_pct;  ///< If there is only one.
  bool is_worst_month = false;
  std::string path_toml{};  ///< All of the [path] table.
};

/// The same model, but that its blocks come from a table where all their local ends have one
/// height. Other blocks, and single paths, are left to `untabulated`.
[[nodiscard]] PathModelPointer tabulated(const PathModel& model, PathModelPointer untabulated,
                                         const PathSetting& setting, const TableExtent& extent);

}  // namespace guardband::scene
