#pragma once

#include <array>
#include <optional>
#include <vector>

#include "studies/monte_carlo/topology.hpp"

namespace guardband::studies::monte_carlo {

using Triangle = std::array<Point, 3>;

[[nodiscard]] double area_m2(const Triangle& triangle);

/// Triangles that fill what lies within an odd number of these rings: a polygon less its holes.
/// Nothing if the outline is so jagged that it would take more than a few seconds.
[[nodiscard]] std::optional<std::vector<Triangle>> triangulate(
    const std::vector<std::vector<Point>>& rings);

}  // namespace guardband::studies::monte_carlo
