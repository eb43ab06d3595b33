#include "geo/raster_block.hpp"

#include <algorithm>
#include <cmath>

#include "geo/voids.hpp"

namespace guardband::geo {
namespace {

/// Beyond the edge of its file, a block takes its rim from the next file, or else repeats the edge.
void extend_edges(const Mosaic& mosaic, int file, const Window& window, RasterBlock& block) {
  const RasterFile::Layout& layout = mosaic.layout(file);
  if (window.column >= 0 && window.column + window.columns <= layout.columns && window.row >= 0 &&
      window.row + window.rows <= layout.rows) {
    return;
  }
  for (int y = 0; y < window.rows; ++y) {
    for (int x = 0; x < window.columns; ++x) {
      const int inner_x = std::clamp(x, -window.column, layout.columns - 1 - window.column);
      const int inner_y = std::clamp(y, -window.row, layout.rows - 1 - window.row);
      if (x == inner_x && y == inner_y) continue;
      float& value = block.values[y * window.columns + x];
      value = block.values[inner_y * window.columns + inner_x];
      if (mosaic.file(file).is_tile() || std::abs(x - inner_x) > 1 || std::abs(y - inner_y) > 1)
        continue;
      const Point point =
          transformed(layout.to_map, Point{window.column + x + 0.5, window.row + y + 0.5});
      const int next = mosaic.file_at(point);
      if (next == Mosaic::no_file) continue;
      const Point sample = transformed(mosaic.layout(next).to_samples, point);
      const float beyond =
          mosaic.read(next, {static_cast<int>(sample.x), static_cast<int>(sample.y), 1, 1})[0];
      if (!std::isnan(beyond)) value = beyond;
    }
  }
}

}  // namespace

RasterBlock read_block(const Mosaic& mosaic, int file, int block_column, int block_row) {
  const RasterFile::Layout& layout = mosaic.layout(file);
  const Window window{block_column * RasterBlock::side - 1, block_row * RasterBlock::side - 1,
                      RasterBlock::stride, RasterBlock::stride};
  const Point origin{window.column + 0.5, window.row + 0.5};
  RasterBlock block{.to_samples = layout.to_samples};
  block.to_samples[0] -= origin.x;
  block.to_samples[3] -= origin.y;
  block.extent = {{std::max(layout.extent.low.x - origin.x, 0.5),
                   std::max(layout.extent.low.y - origin.y, 0.5)},
                  {std::min(layout.extent.high.x - origin.x, RasterBlock::side + 0.5),
                   std::min(layout.extent.high.y - origin.y, RasterBlock::side + 0.5)}};
  block.filled = layout.filled_within(window);

  for (const int other : mosaic.overlapping(file)) {
    if (other < file) block.hidden.push_back(mosaic.file(other).bounds());
  }

  block.values = mosaic.read(file, window);
  if (mosaic.kind() != RasterKind::heights) return block;
  extend_edges(mosaic, file, window, block);
  block.was_filled = fill_small_voids(mosaic, file, window, block.values);
  return block;
}

}  // namespace guardband::geo
