#pragma once

#include <span>
#include <vector>

#include "studies/coordination/area_cells.hpp"
#include "studies/coordination/picture.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// The maps in the job's own cells, as yet without tiles: `margin`, `max_power` for a station that
/// receives, and `areas` for each criterion.
[[nodiscard]] std::vector<results::Map> fine_maps(const Scenario& scenario);

/// One tile of each of those; empty where a map lacks it. `excess_db` is empty if no radial has
/// crossed the tile.
[[nodiscard]] std::vector<std::vector<float>> fine_tiles(
    const Scenario& scenario, std::span<const float> excess_db,
    const std::vector<std::vector<Found>>& areas);

/// The picture `relief`. It has heights where the radials went, and so only from terrain that the
/// job needs.
class Relief {
 public:
  explicit Relief(const Scenario& scenario);

  /// The row, column and height of each of the picture's cells whose centre is in this tile.
  [[nodiscard]] static std::vector<double> sample_tile(const Scenario& scenario,
                                                       results::TileIndex tile,
                                                       std::span<const float> excess_db);
  void add(std::span<const double> samples);
  [[nodiscard]] results::Map map() const { return picture_.map("relief", "m"); }

 private:
  Picture picture_;
};

/// The picture `service_distance`.
[[nodiscard]] results::Map service_distance_map(const Scenario& scenario);

}  // namespace guardband::studies::coordination
