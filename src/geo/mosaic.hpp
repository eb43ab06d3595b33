#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "geo/raster_file.hpp"
#include "guardband/geo/profile.hpp"

class OGRCoordinateTransformation;

namespace guardband::geo {

/// The files that make up one raster, in one coordinate system: a single file, or a folder of SRTM
/// tiles or GeoTIFFs. Threads may share it.
class Mosaic {
 public:
  static constexpr int no_file = -1;

  explicit Mosaic(const std::filesystem::path& source);

  [[nodiscard]] const std::filesystem::path& source() const { return source_; }
  [[nodiscard]] bool is_tiled() const { return files_.front().is_tile(); }

  [[nodiscard]] Point locate(LatLon point) const;
  /// Every sample of a track, to within a few centimetres.
  void locate(const Track& track, std::vector<Point>& points) const;

  [[nodiscard]] int file_at(Point point) const;
  /// For what is constant: its path, and what it covers.
  [[nodiscard]] const RasterFile& file(int index) const { return files_[index]; }

  [[nodiscard]] const RasterFile::Layout& layout(int file) const;
  [[nodiscard]] std::vector<float> read(int file, const Window& window) const;
  void verify(int file) const;

 private:
  using Bucket = std::pair<long, long>;

  void choose_coordinates();
  [[nodiscard]] Bucket bucket_of(Point point) const;
  /// Keeps few files open. The caller holds the mutex.
  RasterFile& use(int file) const;

  std::filesystem::path source_;
  mutable std::vector<RasterFile> files_;
  mutable std::deque<int> open_files_;
  mutable std::mutex mutex_;
  std::shared_ptr<OGRCoordinateTransformation> from_wgs84_;  ///< Null for WGS 84 itself.
  bool is_geographic_ = true;
  double west_edge_deg_ = -180.0;  ///< Longitudes are taken within one turn east of it.
  double bucket_size_ = 0.0;
  std::map<Bucket, std::vector<int>> buckets_;
};

}  // namespace guardband::geo
