#pragma once

// The cells of an area, and whether a coarser sampling would have found each.

#include <cstdint>
#include <vector>

#include "guardband/engine/partial.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// A cell of an area's map holds one of these. They are in checkpoints, and must not change.
enum class Found : std::uint8_t {
  not_at_all,
  by_revision_1,  ///< Which did not say how.
  by_all,         ///< Only with every position and radial.
  by_half         ///< Also with every second one of each.
};

/// Whether a sampling of twice the spacing would have this position.
[[nodiscard]] bool is_in_half(const scene::ServiceArea& service_area, std::size_t position);

/// Those that hold a part of the service area.
[[nodiscard]] std::vector<results::TileIndex> served_tiles(const Scenario& scenario);

/// For each criterion, the cells of a tile that the radials found, and those of the service area
/// itself. They are empty if there are none.
[[nodiscard]] std::vector<std::vector<Found>> area_cells(const Scenario& scenario,
                                                         const engine::Partial& partial,
                                                         results::TileIndex tile);

}  // namespace guardband::studies::coordination
