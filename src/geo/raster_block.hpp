#pragma once

#include <cstdint>
#include <vector>

#include "geo/mosaic.hpp"

namespace guardband::geo {

/// Heights are interpolated, and their voids filled. Codes, such as zones, are taken as they are.
enum class RasterKind { heights, codes };

/// A square of one file's samples, with a rim of one sample so that it can interpolate by itself.
struct RasterBlock {
  static constexpr int side = 256;
  static constexpr int stride = side + 2;

  Affine to_samples{};  ///< From the middle of the rim's first sample.
  Box extent;           ///< What it answers for, in those samples.
  int file = 0;
  std::vector<Box> filled;    ///< The parts that its file has data for, from the corner of the rim.
  std::vector<float> values;  ///< NaN where no value could be had.
  std::vector<std::uint8_t> was_void;  ///< Empty if none was.
};

[[nodiscard]] RasterBlock read_block(const Mosaic& mosaic, RasterKind kind, int file,
                                     int block_column, int block_row);

}  // namespace guardband::geo
