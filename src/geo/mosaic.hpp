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

/// The files that make up one raster, in one coordinate system: a single file, or a folder of them.
/// Where files overlap the finer one comes first, and else the first by name. Threads may share it.
class Mosaic {
 public:
  static constexpr int no_file = -1;

  /// `stated` is what the job says of the files' values.
  Mosaic(const std::filesystem::path& source, RasterKind kind, const BandMeaning& stated);

  [[nodiscard]] const std::filesystem::path& source() const { return source_; }
  [[nodiscard]] RasterKind kind() const { return kind_; }
  [[nodiscard]] bool is_tiled() const { return is_tiled_; }
  [[nodiscard]] bool is_geographic() const { return is_geographic_; }
  /// The rasters of its folder that are not among its files.
  [[nodiscard]] const std::vector<std::string>& passed_over() const { return passed_over_; }

  [[nodiscard]] Point locate(LatLon point) const;
  /// Every sample of a track, to within a few centimetres.
  void locate(const Track& track, std::vector<Point>& points) const;

  [[nodiscard]] int file_at(Point point) const;
  /// For what is constant: its path, and what it covers.
  [[nodiscard]] const RasterFile& file(int index) const { return files_[index]; }

  [[nodiscard]] int file_count() const { return static_cast<int>(files_.size()); }
  /// The files that share more than an edge with this one, in order.
  [[nodiscard]] std::vector<int> overlapping(int file) const;
  /// The length on the ground of one step along a row, and down a column.
  [[nodiscard]] Point sample_size_m(int file) const;

  [[nodiscard]] const RasterFile::Layout& layout(int file) const;
  /// Heights that no land has count as voids.
  [[nodiscard]] std::vector<float> read_alone(int file, const Window& window) const;
  /// The same, but that later files fill what they can of its voids.
  [[nodiscard]] std::vector<float> read(int file, const Window& window) const;
  void verify(int file, const std::set<std::size_t>& parts, RasterFindings& findings) const;

 private:
  using Bucket = std::pair<long, long>;

  void choose_coordinates();
  void fill_from(int other, int file, const Window& window, std::vector<float>& values) const;
  [[nodiscard]] Bucket bucket_of(Point point) const;
  /// Keeps few files open. The caller holds the mutex.
  RasterFile& use(int file) const;

  std::filesystem::path source_;
  RasterKind kind_;
  std::vector<std::string> passed_over_;
  mutable std::deque<RasterFile> files_;
  mutable std::deque<int> open_files_;
  mutable std::mutex mutex_;
  std::shared_ptr<OGRCoordinateTransformation> from_wgs84_;  ///< Null for WGS 84 itself.
  bool is_tiled_ = true;
  bool is_geographic_ = true;
  double metres_per_unit_ = 1.0;   ///< Of projected coordinates.
  double west_edge_deg_ = -180.0;  ///< Longitudes are taken within one turn east of it.
  double bucket_size_ = 0.0;
  std::map<Bucket, std::vector<int>> buckets_;
};

}  // namespace guardband::geo
