#include "geo/voids.hpp"

#include <gdal_alg.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "geo/gdal.hpp"

namespace guardband::geo {
namespace {

bool is_void(float value) { return std::isnan(value); }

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

/// Whether any sample is marked within `reach` of each, in a square of samples. It is right only
/// that far from the edges.
std::vector<std::uint8_t> spread(const std::vector<std::uint8_t>& marks, int side,
                                 std::array<int, 2> reach) {
  // Crow's summed-area table.
  const int stride = side + 1;
  std::vector<int> sums(static_cast<std::size_t>(stride) * stride);
  const auto sum = [&](int x, int y) -> int& {
    return sums[std::clamp(y, 0, side) * stride + std::clamp(x, 0, side)];
  };
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x)
      sum(x + 1, y + 1) = marks[y * side + x] + sum(x, y + 1) + sum(x + 1, y) - sum(x, y);
  }
  std::vector<std::uint8_t> near(marks.size());
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const int left = x - reach[0];
      const int right = x + reach[0] + 1;
      const int top = y - reach[1];
      const int bottom = y + reach[1] + 1;
      near[y * side + x] =
          sum(right, bottom) - sum(left, bottom) - sum(right, top) + sum(left, top) > 0 ? 1 : 0;
    }
  }
  return near;
}

/// Marks each void sample of the window that lies in no wide square of voids. Such a square has its
/// middle in the file, and may hang over the edge.
std::vector<std::uint8_t> find_small_voids(const Mosaic& mosaic, int file, const Window& window,
                                           const std::vector<float>& heights_m) {
  const Point size_m = mosaic.sample_size_m(file);
  const auto half_side = [](double step_m) {
    return static_cast<int>(std::clamp(std::ceil(wide_void_m / 2.0 / step_m), 1.0, 128.0));
  };
  const std::array reach{half_side(size_m.x), half_side(size_m.y)};
  const Window around = window.grown(2 * std::ranges::max(reach));
  const std::vector<float> around_m = mosaic.read(file, around);
  std::vector<std::uint8_t> marks(around.size());
  std::ranges::transform(around_m, marks.begin(), std::not_fn(is_void));
  const std::vector<std::uint8_t> is_near_data = spread(marks, around.columns, reach);

  const Box& extent = mosaic.layout(file).extent;
  for (int y = 0; y < around.rows; ++y) {
    for (int x = 0; x < around.columns; ++x) {
      const Point middle{around.column + x + 0.5, around.row + y + 0.5};
      const std::size_t index = around.index_of(middle);
      marks[index] = is_near_data[index] == 0 && extent.holds(middle) ? 1 : 0;
    }
  }
  const std::vector<std::uint8_t> is_wide = spread(marks, around.columns, reach);

  std::vector<std::uint8_t> is_small(window.size());
  for (int y = 0; y < window.rows; ++y) {
    for (int x = 0; x < window.columns; ++x) {
      const Point middle{window.column + x + 0.5, window.row + y + 0.5};
      const std::size_t index = window.index_of(middle);
      // What lies more than a sample beyond the file is never read.
      const bool is_needed =
          !Box{{middle.x - 1.5, middle.y - 1.5}, {middle.x + 1.5, middle.y + 1.5}}
               .shared_with(extent)
               .is_empty();
      is_small[index] =
          is_needed && is_void(heights_m[index]) && is_wide[around.index_of(middle)] == 0 ? 1 : 0;
    }
  }
  return is_small;
}

}  // namespace

std::vector<std::uint8_t> fill_small_voids(const Mosaic& mosaic, int file, const Window& window,
                                           std::vector<float>& heights_m) {
  if (std::ranges::none_of(heights_m, is_void)) return {};
  std::vector<std::uint8_t> is_small = find_small_voids(mosaic, file, window, heights_m);
  if (std::ranges::count(is_small, 1) == 0) return is_small;
  // A fixed margin makes the heights the same in every run. The wider is for a void with no data in
  // the narrower.
  for (const int margin : {32, 256}) {
    const Window around = window.grown(margin);
    std::vector<float> around_m = mosaic.read(file, around);
    if (std::ranges::all_of(around_m, is_void)) continue;
    interpolate_voids(around_m, around.columns);
    for (int y = 0; y < window.rows; ++y) {
      for (int x = 0; x < window.columns; ++x) {
        const int index = y * window.columns + x;
        if (is_small[index] != 0)
          heights_m[index] = around_m[(y + margin) * around.columns + x + margin];
      }
    }
    break;
  }
  return is_small;
}

}  // namespace guardband::geo
