#pragma once

// P.452 between the network and another station on the ground.

#include <array>
#include <memory>
#include <optional>

#include "guardband/core/lookup.hpp"
#include "guardband/job/section.hpp"
#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::studies::monte_carlo {

struct PathEnds;
class TerrainPaths;

/// Over real terrain, for one link at a time. Threads may share it.
struct TerrainLoss {
  [[nodiscard]] double operator()(double x_m, double y_m, double height_m, double time_pct) const;

  const TerrainPaths& paths;
  bool is_user = false;
  std::array<double, 2> other_end_m{};
};

struct GroundPath {
  std::optional<double> time_pct;  ///< If absent, it is drawn for each link.
  /// Over level ground, for stations and for users: by the logarithms of the distance in metres and
  /// of the percentage of time.
  std::array<core::Lookup2d, 2> level_loss_db;
  double other_height_m = 0.0;
  std::shared_ptr<const TerrainPaths> terrain;  ///< In place of the tables.
  double typical_loss_db = 0.0;                 ///< From the centre of the network.
  std::string edition;
};

[[nodiscard]] job::Keys ground_path_keys();
[[nodiscard]] GroundPath read_ground_path(const job::Section& section, const PathEnds& ends);

}  // namespace guardband::studies::monte_carlo
