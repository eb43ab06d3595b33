#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "guardband/geo/geodesy.hpp"

class GDALDataset;

namespace guardband::geo {

/// In a raster's own coordinate system, or in its samples from the outer corner of the first.
struct Point {
  double x = 0.0;
  double y = 0.0;
};

struct Box {
  Point low;
  Point high;

  [[nodiscard]] bool holds(Point point) const {
    return point.x >= low.x && point.x <= high.x && point.y >= low.y && point.y <= high.y;
  }
};

[[nodiscard]] inline bool any_holds(const std::vector<Box>& boxes, Point point) {
  return std::ranges::any_of(boxes, [&](const Box& box) { return box.holds(point); });
}

/// In GDAL's order.
using Affine = std::array<double, 6>;

[[nodiscard]] inline Point transformed(const Affine& map, Point point) {
  return {map[0] + map[1] * point.x + map[2] * point.y,
          map[3] + map[4] * point.x + map[5] * point.y};
}

struct Window {
  int column = 0;
  int row = 0;
  int columns = 0;
  int rows = 0;
};

/// One file of a raster. It is opened when first read, and may be closed between reads. Not
/// thread-safe, but for what is constant once it has been opened.
class RasterFile {
 public:
  struct Layout {
    int columns = 0;
    int rows = 0;
    Affine to_map{};
    Affine to_samples{};
    std::string crs_wkt;
    Box extent;  ///< The part that it answers for, in samples.
                 /// The parts that have data, in samples: all of it, but in a VRT.
    std::vector<Box> filled;

    /// Those that meet a window, in its own samples.
    [[nodiscard]] std::vector<Box> filled_within(const Window& window) const;
  };

  /// An SRTM tile, whose name gives its place, is not opened yet.
  explicit RasterFile(std::filesystem::path path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] bool is_tile() const { return is_tile_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] bool covers(Point point) const;

  const Layout& layout();

  /// Row by row, in metres where the file states a unit. NaN marks voids and all that lies outside.
  [[nodiscard]] std::vector<float> read(const Window& window);

  /// Refuses a file that is cut short, and notes it as an input.
  void verify();

  void close() { dataset_.reset(); }

 private:
  GDALDataset& open();

  std::filesystem::path path_;
  bool is_tile_ = false;
  Box bounds_;
  std::optional<Layout> layout_;
  std::vector<std::filesystem::path> sources_;
  std::shared_ptr<GDALDataset> dataset_;
};

/// The south-west corner of an SRTM tile such as N35W108.hgt or N35W108.SRTMGL1.hgt.zip.
[[nodiscard]] std::optional<LatLon> tile_corner(const std::filesystem::path& path);

}  // namespace guardband::geo
