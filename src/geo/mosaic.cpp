#include "geo/mosaic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "geo/gdal.hpp"
#include "geo/geodesic_line.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/maths.hpp"
#include "guardband/core/units.hpp"

namespace guardband::geo {
namespace {

OGRSpatialReference level_system(const std::string& wkt) {
  OGRSpatialReference system(wkt.c_str());
  system.StripVertical();
  system.DemoteTo2D(nullptr);
  system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

bool is_wgs84(const OGRSpatialReference& system) {
  const OGRSpatialReference lon_lat = wgs84();
  return system.IsGeographic() != FALSE && system.IsSameGeogCS(&lon_lat) != FALSE;
}

/// Files whose samples are of nearly one size count as equally fine.
long coarseness(const RasterFile& file) {
  return std::lround(4.0 * std::log2(file.sample_side() * 3600.0));
}

}  // namespace

Mosaic::Mosaic(const std::filesystem::path& source, RasterKind kind, const BandMeaning& stated)
    : source_(source), kind_(kind) {
  RasterList list = list_rasters(source);
  passed_over_ = std::move(list.passed_over);
  const bool has_tiles = std::ranges::any_of(
      list.rasters, [](const RasterName& name) { return name.tile_corner.has_value(); });
  for (const RasterName& name : list.rasters) {
    RasterBand band(name, kind, stated);
    if (!name.tile_corner && list.rasters.size() > 1) {
      GDALDataset& dataset = band.open();
      if (is_colour_image(dataset) ||
          (has_tiles && !is_wgs84(level_system(dataset.GetProjectionRef())))) {
        passed_over_.push_back(
            name.short_text() +
            (is_colour_image(dataset) ? "" : " (not in the coordinates of the tiles)"));
        continue;
      }
    }
    files_.emplace_back(std::move(band));
    is_tiled_ = is_tiled_ && files_.back().is_tile();
  }
  if (files_.empty()) throw core::InputError({source.string()}, "holds only colour images");
  // Only a tile that has a rival is opened before it is needed.
  std::map<std::pair<double, double>, int> tiles_at;
  for (const RasterFile& file : files_) ++tiles_at[{file.bounds().low.x, file.bounds().low.y}];
  for (RasterFile& file : files_) {
    if (file.is_tile() && (!is_tiled_ || tiles_at[{file.bounds().low.x, file.bounds().low.y}] > 1))
      file.measure();
  }
  std::ranges::stable_sort(files_, {}, coarseness);
  if (!has_tiles) choose_coordinates();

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
  const OGRSpatialReference system = level_system(wkt);
  for (RasterFile& file : files_) {
    if (file.layout().crs_wkt == wkt) continue;
    if (level_system(file.layout().crs_wkt).IsSame(&system) == FALSE) {
      throw core::InputError(
          {file.name().text()},
          fmt::format("its coordinate system is not that of {}; join the files with gdalwarp",
                      files_.front().name().short_text()));
    }
  }
  is_geographic_ = system.IsGeographic() != FALSE;
  if (is_wgs84(system)) return;
  metres_per_unit_ = system.GetLinearUnits();
  const OGRSpatialReference lon_lat = wgs84();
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
  // Exact points are slow. A parabola through three of them holds for 10 km, and away from the
  // poles to a centimetre for more, which long paths make use of.
  constexpr double long_path_km = 200.0;
  const double span_km =
      track.way.distance_km <= long_path_km
          ? 10.0
          : std::max(10.0, 25.0 * std::cos(core::to_radians(track.from.lat_deg)));
  const double step_km = track.way.distance_km / static_cast<double>(track.step_count);
  const auto stride = static_cast<std::size_t>(std::clamp(span_km / step_km, 1.0, 1e6));
  const GeodesicLine line(track.from, track.way.azimuth_deg);
  const auto exact = [&](double step) {
    return locate(line.at(track.way.distance_km * step / static_cast<double>(track.step_count)));
  };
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
    const bool is_gentle =
        square(bow.x) + square(bow.y) < square(0.008) * (square(chord.x) + square(chord.y));
    if (!is_gentle) {
      for (std::size_t i = first + 1; i < first + count; ++i)
        points[i] = exact(static_cast<double>(i));
      continue;
    }
    const double share_per_step = 1.0 / static_cast<double>(count);
    Point* const part = &points[first];
    const auto end_step = static_cast<int>(count);
#pragma omp simd
    for (int step = 1; step < end_step; ++step) {
      const double share = step * share_per_step;
      part[step] = {start.x + share * (chord.x + (1.0 - share) * bow.x),
                    start.y + share * (chord.y + (1.0 - share) * bow.y)};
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

std::vector<int> Mosaic::overlapping(int file) const {
  const Box& own = files_[file].bounds();
  const auto [first_x, first_y] = bucket_of(own.low);
  const auto [last_x, last_y] = bucket_of(own.high);
  std::set<int> found;
  for (long x = first_x; x <= last_x; ++x) {
    for (long y = first_y; y <= last_y; ++y) {
      for (const int other : buckets_.at({x, y})) {
        const Box shared = own.shared_with(files_[other].bounds());
        const double edge = 1.5 * std::min(files_[file].sample_side(), files_[other].sample_side());
        if (other != file && shared.high.x - shared.low.x > edge &&
            shared.high.y - shared.low.y > edge)
          found.insert(other);
      }
    }
  }
  return {found.begin(), found.end()};
}

Point Mosaic::sample_size_m(int file) const {
  const Affine& map = layout(file).to_map;
  Point unit_m{metres_per_unit_, metres_per_unit_};
  if (is_geographic_) {
    const Box& bounds = files_[file].bounds();
    const DegreeLengths degree =
        degree_lengths(std::clamp((bounds.low.y + bounds.high.y) / 2.0, -89.0, 89.0));
    unit_m = {1000.0 * degree.lon_km, 1000.0 * degree.lat_km};
  }
  return {std::hypot(map[1] * unit_m.x, map[4] * unit_m.y),
          std::hypot(map[2] * unit_m.x, map[5] * unit_m.y)};
}

RasterFile& Mosaic::use(int file) const {
  constexpr std::size_t max_open_files = 32;
  if (std::ranges::count(open_files_, file) == 0) open_files_.push_back(file);
  if (open_files_.size() > max_open_files) {
    files_[open_files_.front()].band().close();
    open_files_.pop_front();
  }
  return files_[file];
}

const RasterFile::Layout& Mosaic::layout(int file) const {
  const std::scoped_lock lock(mutex_);
  return use(file).layout();
}

std::vector<float> Mosaic::read_alone(int file, const Window& window) const {
  // Many files mark their voids with -32768, -9999 or the like, and do not say so.
  constexpr float below_all_land_m = -500.0F;
  constexpr float above_all_land_m = 9000.0F;
  const std::scoped_lock lock(mutex_);
  std::vector<float> values = use(file).band().read(window);
  if (kind_ != RasterKind::heights) return values;
  for (float& height_m : values) {
    if (height_m < below_all_land_m || height_m > above_all_land_m)
      height_m = std::numeric_limits<float>::quiet_NaN();
  }
  return values;
}

std::vector<float> Mosaic::read(int file, const Window& window) const {
  std::vector<float> values = read_alone(file, window);
  for (const int other : overlapping(file)) {
    if (other > file && std::ranges::any_of(values, [](float value) { return std::isnan(value); }))
      fill_from(other, file, window, values);
  }
  return values;
}

void Mosaic::fill_from(int other, int file, const Window& window,
                       std::vector<float>& values) const {
  const Affine& to_map = layout(file).to_map;
  const Box shared = transformed(to_map, window.box().shared_with(layout(file).extent))
                         .shared_with(files_[other].bounds());
  if (shared.is_empty()) return;
  const Affine& to_samples = layout(other).to_samples;
  const Window own = Window::over(transformed(to_samples, shared)).grown(1);
  const std::vector<float> found = read_alone(other, own);
  for (int y = 0; y < window.rows; ++y) {
    for (int x = 0; x < window.columns; ++x) {
      const Point middle{window.column + x + 0.5, window.row + y + 0.5};
      float& value = values[window.index_of(middle)];
      const Point place = transformed(to_map, middle);
      if (std::isnan(value) && shared.holds(place))
        value = found[own.index_of(transformed(to_samples, place))];
    }
  }
}

void Mosaic::verify(int file, const std::set<std::size_t>& parts, RasterFindings& findings) const {
  const std::scoped_lock lock(mutex_);
  files_[file].layout();
  files_[file].band().verify(&parts, findings);
}

}  // namespace guardband::geo
