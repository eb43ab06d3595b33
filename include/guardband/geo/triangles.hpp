#pragma once

#include <array>
#include <optional>
#include <vector>

#include "guardband/core/maths.hpp"

namespace guardband::geo {

/// x and y in metres.
using PlaneCorner = std::array<double, 2>;
using Triangle = std::array<PlaneCorner, 3>;

[[nodiscard]] double area_m2(const Triangle& triangle);

/// Triangles that fill what lies within an odd number of these rings: a polygon less its holes.
/// Nothing if the outline is so jagged that it would take more than a few seconds.
[[nodiscard]] std::optional<std::vector<Triangle>> triangulate(
    const std::vector<std::vector<PlaneCorner>>& rings);

}  // namespace guardband::geo
