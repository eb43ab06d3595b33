#include "geo/raster_block.hpp"

#include <gdal_alg.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "geo/gdal.hpp"

namespace guardband::geo {
namespace {

bool is_void(float value) { return std::isnan(value); }

/// Many files mark their voids with -32768, -9999 or the like, and do not say so.
std::vector<float> read_heights(const Mosaic& mosaic, int file, const Window& window) {
  constexpr float below_all_land_m = -500.0F;
  constexpr float above_all_land_m = 9000.0F;
  std::vector<float> heights_m = mosaic.read(file, window);
  for (float& height_m : heights_m) {
    if (height_m < below_all_land_m || height_m > above_all_land_m) {
      height_m = std::numeric_limits<float>::quiet_NaN();
    }
  }
  return heights_m;
}

/// By inverse distance from the nearest valid samples on each side.
void interpolate_voids(std::vector<float>& heights_m, int side) {
  std::vector<float> validity(heights_m.size());
  for (std::size_t i = 0; i < heights_m.size(); ++i) validity[i] = is_void(heights_m[i]) ? 0 : 1;
  const GDALDatasetUniquePtr scratch(GetGDALDriverManager()->GetDriverByName("MEM")->Create(
      "", side, side, 2, GDT_Float32, nullptr));
  const auto copy = [&](GDALRWFlag direction, int band, std::vector<float>& values) {
    return scratch->GetRasterBand(band)->RasterIO(direction, 0, 0, side, side, values.data(), side,
                                                  side, GDT_Float32, 0, 0, nullptr) == CE_None;
  };
  CPLStringList options;
  options.SetNameValue("TEMP_FILE_DRIVER", "MEM");
  if (!copy(GF_Write, 1, heights_m) || !copy(GF_Write, 2, validity) ||
      GDALFillNodata(scratch->GetRasterBand(1), scratch->GetRasterBand(2), 0.0, 0, 0,
                     options.List(), nullptr, nullptr) != CE_None ||
      !copy(GF_Read, 1, heights_m)) {
    throw std::runtime_error("cannot fill the voids in the terrain: " + gdal_error());
  }
}

/// It looks only as far around the block as it must, and always equally far, so that a height does
/// not depend on what else has been read.
void fill_voids(const Mosaic& mosaic, const Window& window, RasterBlock& block) {
  block.was_void.resize(block.values.size());
  std::ranges::transform(block.values, block.was_void.begin(), is_void);
  for (const int margin : {32, 256}) {
    const int side = RasterBlock::stride + 2 * margin;
    std::vector<float> around =
        read_heights(mosaic, block.file, {window.column - margin, window.row - margin, side, side});
    if (std::ranges::all_of(around, is_void)) continue;
    interpolate_voids(around, side);
    for (int y = 0; y < RasterBlock::stride; ++y) {
      for (int x = 0; x < RasterBlock::stride; ++x) {
        float& value = block.values[y * RasterBlock::stride + x];
        if (is_void(value)) value = around[(y + margin) * side + x + margin];
      }
    }
    return;
  }
}

/// Beyond the edge of its file, a block takes its rim from the next file, or else repeats the edge.
void extend_edges(const Mosaic& mosaic, const RasterFile::Layout& layout, const Window& window,
                  RasterBlock& block) {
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
      if (mosaic.is_tiled() || std::abs(x - inner_x) > 1 || std::abs(y - inner_y) > 1) continue;
      const Point point =
          transformed(layout.to_map, {window.column + x + 0.5, window.row + y + 0.5});
      const int next = mosaic.file_at(point);
      if (next == Mosaic::no_file) continue;
      const Point sample = transformed(mosaic.layout(next).to_samples, point);
      const float beyond = read_heights(
          mosaic, next, {static_cast<int>(sample.x), static_cast<int>(sample.y), 1, 1})[0];
      if (!is_void(beyond)) value = beyond;
    }
  }
}

}  // namespace

RasterBlock read_block(const Mosaic& mosaic, RasterKind kind, int file, int block_column,
                       int block_row) {
  const RasterFile::Layout& layout = mosaic.layout(file);
  const Window window{block_column * RasterBlock::side - 1, block_row * RasterBlock::side - 1,
                      RasterBlock::stride, RasterBlock::stride};
  const Point origin{window.column + 0.5, window.row + 0.5};
  RasterBlock block{.to_samples = layout.to_samples, .file = file};
  block.to_samples[0] -= origin.x;
  block.to_samples[3] -= origin.y;
  block.extent = {{std::max(layout.extent.low.x - origin.x, 0.5),
                   std::max(layout.extent.low.y - origin.y, 0.5)},
                  {std::min(layout.extent.high.x - origin.x, RasterBlock::side + 0.5),
                   std::min(layout.extent.high.y - origin.y, RasterBlock::side + 0.5)}};
  block.filled = layout.filled_within(window);

  if (kind == RasterKind::codes) {
    block.values = mosaic.read(file, window);
    return block;
  }
  block.values = read_heights(mosaic, file, window);
  extend_edges(mosaic, layout, window, block);
  if (std::ranges::any_of(block.values, is_void)) fill_voids(mosaic, window, block);
  return block;
}

}  // namespace guardband::geo
