#pragma once

#include <cstdint>
#include <vector>

#include "geo/mosaic.hpp"

namespace guardband::geo {

/// A void that holds a square of this side is too wide to fill.
inline constexpr double wide_void_m = 2000.0;

/// Fills the other voids among the heights of a square window, and marks each sample that it
/// filled; or gives no marks if there is no void. A height never depends on what else has been
/// read.
[[nodiscard]] std::vector<std::uint8_t> fill_small_voids(const Mosaic& mosaic, int file,
                                                         const Window& window,
                                                         std::vector<float>& heights_m);

}  // namespace guardband::geo
