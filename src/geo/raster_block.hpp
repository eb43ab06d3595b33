#pragma once

#include <cstdint>
#include <vector>

#include "geo/mosaic.hpp"

namespace guardband::geo {

/// A square of one file's samples, with a rim of one sample so that it can interpolate by itself.
struct RasterBlock {
  static constexpr int side = 256;
  static constexpr int stride = side + 2;

  Affine to_samples{};        ///< From the middle of the rim's first sample.
  Box extent;                 ///< What it answers for, in those samples.
  std::vector<Box> hidden{};  ///< The bounds of the files that come before its own.
  std::vector<Box> filled;    ///< The parts that its file has data for, from the corner of the rim.
  std::vector<float> values;  ///< NaN where no value could be had.
  std::vector<std::uint8_t> was_filled;  ///< Empty if it had no void.
};

[[nodiscard]] RasterBlock read_block(const Mosaic& mosaic, int file, int block_column,
                                     int block_row);

}  // namespace guardband::geo
