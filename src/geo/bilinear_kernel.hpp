#pragma once

#include <cstddef>
#include <span>

#include "geo/raster_block.hpp"
#include "geo/raster_grid.hpp"

namespace guardband::geo {

/// Gives the heights of the first points by whole vectors, for as long as they lie in a block that
/// has no voids and no rivals, and says how many that is. Nearly all points are such. The bits are
/// those of Raster::sample's own arithmetic.
[[nodiscard]] std::size_t sample_plain_heights(const RasterBlock& block,
                                               std::span<const Point> points,
                                               std::span<double> heights_m);

}  // namespace guardband::geo
