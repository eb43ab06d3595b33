#pragma once

#include <filesystem>

#include "guardband/geo/shapes.hpp"

namespace guardband::geo {

/// All that a file holds, in WGS 84, with every point checked.
[[nodiscard]] Shapes read_map_layers(const std::filesystem::path& file);

/// Each row is a site. With a `part` column, the rows of each part also make a route.
[[nodiscard]] Shapes read_point_table(const std::filesystem::path& file);

}  // namespace guardband::geo
