#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geo/raster_band.hpp"

namespace guardband::geo {

/// One file of a raster, and where it lies. Not thread-safe, but for what is constant once it has
/// been opened.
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
  explicit RasterFile(RasterBand band);

  [[nodiscard]] const RasterName& name() const { return band_.name(); }
  [[nodiscard]] bool is_tile() const { return name().tile_corner.has_value(); }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  /// Those of each source of a VRT, or else its own.
  [[nodiscard]] std::vector<Box> bounds_of_parts() const;
  /// The side of a sample in its coordinates. A tile is taken for one of the finer kind until it is
  /// measured.
  [[nodiscard]] double sample_side() const { return sample_side_; }
  void measure();
  [[nodiscard]] bool covers(Point point) const;

  const Layout& layout();
  [[nodiscard]] RasterBand& band() { return band_; }

 private:
  RasterBand band_;
  Box bounds_;
  double sample_side_ = 1.0 / 3600.0;
  std::optional<Layout> layout_;
};

}  // namespace guardband::geo
