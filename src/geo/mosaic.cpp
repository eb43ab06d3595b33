#include "geo/mosaic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "geo/gdal.hpp"
#include "guardband/core/error.hpp"

namespace guardband::geo {
namespace {

std::vector<std::filesystem::path> raster_paths(const std::filesystem::path& source) {
  // An ArcInfo grid is a folder too.
  if (!std::filesystem::is_directory(source) || std::filesystem::exists(source / "hdr.adf")) {
    return {source};
  }
  std::vector<std::filesystem::path> tiles;
  std::vector<std::filesystem::path> others;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(
           source, std::filesystem::directory_options::skip_permission_denied)) {
    // Copernicus keeps masks and error maps of the same extent beside each tile.
    if (entry.path().filename().string().starts_with('.') ||
        entry.path().parent_path().filename() == "AUXFILES" ||
        entry.path().parent_path().filename() == "PREVIEW") {
      continue;
    }
    const std::string ending = CPLString(entry.path().extension().string()).tolower();
    if (tile_corner(entry.path())) {
      tiles.push_back(entry.path());
    } else if (ending == ".tif" || ending == ".tiff" || ending.starts_with(".dt")) {
      others.push_back(entry.path());
    }
  }
  std::vector<std::filesystem::path>& found = tiles.empty() ? others : tiles;
  if (found.empty()) {
    throw core::InputError(
        {source.string()},
        "this folder has no tiles such as N35W108.hgt or N35W108.hgt.zip, and no "
        "GeoTIFF files");
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace

Mosaic::Mosaic(const std::filesystem::path& source) : source_(source) {
  for (const std::filesystem::path& path : raster_paths(source)) files_.emplace_back(path);
  if (!is_tiled()) choose_coordinates();

  double west = std::numeric_limits<double>::infinity();
  for (const RasterFile& file : files_) {
    const Box& box = file.bounds();
    west = std::min(west, box.low.x);
    bucket_size_ = std::max({bucket_size_, box.high.x - box.low.x, box.high.y - box.low.y});
  }
  if (!std::isfinite(bucket_size_) || bucket_size_ < 1e-9 * std::abs(west) || bucket_size_ == 0.0) {
    throw core::InputError({source.string()}, "does not say where it lies on the Earth");
  }
  west_edge_deg_ = west;
  for (int index = 0; index < static_cast<int>(files_.size()); ++index) {
    const auto [first_x, first_y] = bucket_of(files_[index].bounds().low);
    const auto [last_x, last_y] = bucket_of(files_[index].bounds().high);
    for (long x = first_x; x <= last_x; ++x) {
      for (long y = first_y; y <= last_y; ++y) buckets_[{x, y}].push_back(index);
    }
  }
}

void Mosaic::choose_coordinates() {
  const std::string& wkt = files_.front().layout().crs_wkt;
  OGRSpatialReference system(wkt.c_str());
  for (RasterFile& file : files_) {
    if (file.layout().crs_wkt == wkt) continue;
    if (const OGRSpatialReference other(file.layout().crs_wkt.c_str());
        other.IsSame(&system) == FALSE) {
      throw core::InputError(
          {file.path().string()},
          fmt::format("its coordinate system is not that of {}; join the files with gdalwarp",
                      files_.front().path().filename().string()));
    }
  }
  system.StripVertical();
  system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  is_geographic_ = system.IsGeographic() != FALSE;
  const OGRSpatialReference lon_lat = wgs84();
  if (is_geographic_ && system.IsSameGeogCS(&lon_lat) != FALSE) return;
  from_wgs84_.reset(OGRCreateCoordinateTransformation(&lon_lat, &system),
                    OGRCoordinateTransformation::DestroyCT);
  if (!from_wgs84_) {
    throw core::InputError({source_.string()},
                           "its coordinate system cannot be related to WGS 84: " + gdal_error());
  }
}

Mosaic::Bucket Mosaic::bucket_of(Point point) const {
  return {std::lround(point.x / bucket_size_), std::lround(point.y / bucket_size_)};
}

Point Mosaic::locate(LatLon point) const {
  Point located{point.lon_deg, point.lat_deg};
  if (from_wgs84_) {
    located.x = std::remainder(located.x, 360.0);
    const std::scoped_lock lock(mutex_);
    if (from_wgs84_->Transform(1, &located.x, &located.y) == FALSE) return {HUGE_VAL, HUGE_VAL};
  }
  if (is_geographic_) located.x -= 360.0 * std::floor((located.x - west_edge_deg_) / 360.0);
  return located;
}

void Mosaic::locate(const Track& track, std::vector<Point>& points) const {
  // Exact points are slow, and a parabola through three of them holds for 10 km.
  const double step_km = track.way.distance_km / static_cast<double>(track.step_count);
  const auto stride = static_cast<std::size_t>(std::clamp(10.0 / step_km, 1.0, 1e6));
  const auto exact = [&](double step) { return locate(track.at(step)); };
  points.resize(track.step_count + 1);
  points[0] = locate(track.from);
  for (std::size_t first = 0; first < track.step_count; first += stride) {
    const std::size_t count = std::min(stride, track.step_count - first);
    const Point start = points[first];
    const Point end = points[first + count] = exact(static_cast<double>(first + count));
    if (count == 1) continue;
    const Point middle = exact(static_cast<double>(first) + 0.5 * static_cast<double>(count));
    const Point chord{end.x - start.x, end.y - start.y};
    const Point bow{4.0 * middle.x - 2.0 * (start.x + end.x),
                    4.0 * middle.y - 2.0 * (start.y + end.y)};
    // Not so near a pole, or across a seam of the coordinate system.
    const bool is_gentle = std::hypot(bow.x, bow.y) < 0.008 * std::hypot(chord.x, chord.y);
    const double share_per_step = 1.0 / static_cast<double>(count);
    for (std::size_t i = 1; i < count; ++i) {
      const double share = static_cast<double>(i) * share_per_step;
      points[first + i] = is_gentle ? Point{start.x + share * (chord.x + (1.0 - share) * bow.x),
                                            start.y + share * (chord.y + (1.0 - share) * bow.y)}
                                    : exact(static_cast<double>(first + i));
    }
  }
}

int Mosaic::file_at(Point point) const {
  if (!std::isfinite(point.x) || !std::isfinite(point.y)) return no_file;
  const auto bucket = buckets_.find(bucket_of(point));
  if (bucket == buckets_.end()) return no_file;
  const auto found =
      std::ranges::find_if(bucket->second, [&](int index) { return files_[index].covers(point); });
  return found == bucket->second.end() ? no_file : *found;
}

RasterFile& Mosaic::use(int file) const {
  constexpr std::size_t max_open_files = 32;
  if (std::ranges::count(open_files_, file) == 0) open_files_.push_back(file);
  if (open_files_.size() > max_open_files) {
    files_[open_files_.front()].close();
    open_files_.pop_front();
  }
  return files_[file];
}

const RasterFile::Layout& Mosaic::layout(int file) const {
  const std::scoped_lock lock(mutex_);
  return use(file).layout();
}

std::vector<float> Mosaic::read(int file, const Window& window) const {
  const std::scoped_lock lock(mutex_);
  return use(file).read(window);
}

void Mosaic::verify(int file) const {
  const std::scoped_lock lock(mutex_);
  files_[file].verify();
}

}  // namespace guardband::geo
