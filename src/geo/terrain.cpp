#include "guardband/geo/terrain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "geo/coverage.hpp"
#include "geo/ground_census.hpp"
#include "geo/raster.hpp"

namespace guardband::geo {
namespace {

[[noreturn]] void refuse_gap(const Mosaic& mosaic, const Track& track, std::ptrdiff_t step) {
  const LatLon point = track.at(static_cast<double>(step));
  const int file = mosaic.file_at(mosaic.locate(point));
  refuse_gaps(
      mosaic,
      file == Mosaic::no_file
          ? "no data for tile " + gap_name(mosaic, point)
          : fmt::format(
                "at {:.3f}, {:.3f} {} has a void, or depths of over 500 m, too wide to fill",
                point.lat_deg, std::remainder(point.lon_deg, 360.0),
                mosaic.file(file).name().short_text()),
      track.from);
}

/// NaN is left only where it counts as sea.
void sample_codes(const Raster& raster, const Track& track, bool missing_is_sea,
                  std::vector<double>& values) {
  thread_local std::vector<Point> points;
  raster.mosaic().locate(track, points);
  values.resize(points.size());
  raster.sample(points, values);
  const auto gap = std::ranges::find_if(values, [](double value) { return std::isnan(value); });
  if (gap != values.end() && !missing_is_sea)
    refuse_gap(raster.mosaic(), track, gap - values.begin());
}

/// False too if any height is unknown.
bool is_all_above_sea(std::span<const double> heights_m) {
  const double* const end = heights_m.data() + heights_m.size();
  double depths_m = 0.0;
#pragma omp simd reduction(+ : depths_m)
  for (const double* height_m = heights_m.data(); height_m < end; ++height_m)
    depths_m += std::abs(*height_m) - *height_m;
  return depths_m == 0.0;
}

}  // namespace

std::size_t count_steps(double distance_km, double step_m) {
  return static_cast<std::size_t>(std::max(std::ceil(distance_km * 1000.0 / step_m - 1e-6), 3.0));
}

std::string tile_name(LatLon point) {
  const auto south_deg = static_cast<int>(std::floor(point.lat_deg));
  auto west_deg = static_cast<int>(std::floor(std::remainder(point.lon_deg, 360.0)));
  if (west_deg == 180) west_deg = -180;
  return fmt::format("{}{:02}{}{:03}", south_deg < 0 ? 'S' : 'N', std::abs(south_deg),
                     west_deg < 0 ? 'W' : 'E', std::abs(west_deg));
}

job::Keys Terrain::keys() {
  return {
      job::either("source", {job::choice("", {"smooth"}, ""), job::path("", "")},
                  "Heights: a raster in any coordinate system, or a folder or an archive of "
                  "rasters or SRTM tiles; or a smooth Earth at sea level.")
          .with_default("smooth"),
      job::choice("height_unit", {"m", "ft", "us-ft", "dm", "cm", "mm"},
                  "The unit of the heights, whatever their files say."),
      job::number("step_m", {1, 10'000}, "The longest step between the samples of a profile.")
          .with_default("90"),
      job::choice("missing", {"refuse", "sea"},
                  "What to do where a tile is missing, or has a void of over 2 km.")
          .with_default("refuse"),
      job::path("cover", "A raster of ground-cover heights in metres, for P.452-18 and P.1812."),
      job::points("cover_classes",
                  "Pairs of a class and its height in metres, if `cover` holds land-cover classes. "
                  "Other classes have no height."),
      job::number("cover_max_m", {1, 1000},
                  "Cover that is often taller than this is refused, as being something else. By "
                  "default it is 60."),
      job::path("zones", "A raster of radio-climatic zones."),
      ZoneCodes::key(),
      job::choice("zone", {"coastal", "inland", "sea"}, "The zone wherever `zones` gives none.")
          .with_default("inland"),
      job::number("cache_mb", {1, 1e6}, "The most memory that rasters take on each rank.")
          .with_default("192"),
  };
}

Terrain::Terrain(const job::Section& table, std::string_view source_key)
    : step_m_(table.number("step_m")) {
  const std::string zone = table.text("zone");
  zone_ = zone == "sea" ? Zone::sea : zone == "coastal" ? Zone::coastal : Zone::inland;
  const bool has_heights = table.kind(source_key) == job::Kind::path;
  const int raster_count =
      (has_heights ? 1 : 0) + (table.has("cover") ? 1 : 0) + (table.has("zones") ? 1 : 0);
  if (!has_heights) static_cast<void>(table.text(source_key));
  if (raster_count == 0) return;

  missing_is_sea_ = table.text("missing") == "sea";
  cache_mb_ = table.number("cache_mb");
  const auto open = [&](std::string_view key, RasterKind kind,
                        std::optional<double> metres_per_unit = {}) {
    return Raster::open(table.path(key), kind, metres_per_unit, cache_mb_ / raster_count);
  };
  if (has_heights)
    heights_ = open(source_key, RasterKind::heights,
                    table.has("height_unit") ? metres_in(table.text("height_unit")) : std::nullopt);
  if (table.has("zones")) {
    zones_ = open("zones", RasterKind::codes);
    zone_codes_ = ZoneCodes(table);
  }
  if (!table.has("cover")) return;
  if (!table.has("cover_classes")) {
    cover_ = open("cover", RasterKind::lengths);
    tallest_cover_m_ = table.optional_number("cover_max_m").value_or(usual_tallest_cover_m);
    return;
  }
  cover_ = open("cover", RasterKind::codes);
  cover_classes_ = table.points("cover_classes");
  for (const auto& [code, height_m] : cover_classes_) {
    if (!(height_m >= 0.0 && height_m <= 1000.0)) {
      table.fail("cover_classes", fmt::format("the height of class {} must be 0 to 1000 m", code));
    }
  }
}

bool Terrain::may_have_sea() const { return zones_ || missing_is_sea_ || zone_ == Zone::sea; }

void Terrain::sample(const Track& track, Profile& profile) const {
  const Mends mends = sample_with_gaps(track, profile);
  // These stand for no data. The census refuses cover with many of them, and warns of a few.
  std::ranges::replace_if(
      profile.cover_m, [](double cover_m) { return cover_m > tallest_possible_cover_m; }, 0.0);
  if (!mends.has_gaps) return;
  const auto gap =
      std::ranges::find_if(profile.height_m, [](double height_m) { return std::isnan(height_m); });
  refuse_gap(heights_->mosaic(), track, gap - profile.height_m.begin());
}

Terrain::Mends Terrain::sample_with_gaps(const Track& track, Profile& profile) const {
  const std::size_t count = track.step_count + 1;
  const double step_km = track.way.distance_km / static_cast<double>(track.step_count);
  profile.distance_km.resize(count);
  double* const distances_km = profile.distance_km.data();
#pragma omp simd
  for (int i = 0; i < static_cast<int>(count); ++i) distances_km[i] = i * step_km;
  profile.void_count = 0;
  sample_zones(track, profile);
  sample_cover(track, profile);
  if (!heights_) {
    profile.height_m.assign(count, 0.0);
    return {};
  }

  thread_local std::vector<Point> points;
  const Mosaic& mosaic = heights_->mosaic();
  mosaic.locate(track, points);
  profile.height_m.resize(count);
  profile.void_count = heights_->sample(points, profile.height_m);
  if (is_all_above_sea(profile.height_m)) return {};
  Mends mends;
  for (std::size_t i = 0; i < count; ++i) {
    double& height_m = profile.height_m[i];
    if (height_m >= 0.0) continue;
    const bool is_wide_void = std::isnan(height_m) && mosaic.file_at(points[i]) != Mosaic::no_file;
    mends.wide_void_count += is_wide_void ? 1 : 0;
    if (std::isnan(height_m) && missing_is_sea_) profile.zones[i] = Zone::sea;
    if (profile.zones[i] != Zone::sea ||
        (std::isnan(height_m) && !is_wide_void && !missing_is_sea_)) {
      mends.has_gaps = mends.has_gaps || std::isnan(height_m);
      continue;
    }
    mends.depth_count += height_m < 0.0 ? 1 : 0;
    height_m = 0.0;
  }
  return mends;
}

void Terrain::sample_zones(const Track& track, Profile& profile) const {
  profile.zones.resize(profile.distance_km.size());
  std::memset(profile.zones.data(), static_cast<int>(zone_), profile.zones.size());
  if (!zones_) return;
  std::vector<double> codes;
  sample_codes(*zones_, track, missing_is_sea_, codes);
  for (std::size_t i = 0; i < codes.size(); ++i) {
    if (codes[i] == Raster::no_code) continue;
    const std::optional<Zone> zone =
        std::isnan(codes[i]) ? Zone::sea : zone_codes_.zone_of(codes[i]);
    if (!zone) {
      throw core::InputError(
          {zones_->mosaic().source().string()},
          fmt::format("{} in {} is no zone, which is {}; zone_codes gives other numbers", codes[i],
                      gap_name(zones_->mosaic(), track.at(static_cast<double>(i))),
                      zone_codes_.legend()));
    }
    profile.zones[i] = *zone;
  }
}

void Terrain::sample_cover(const Track& track, Profile& profile) const {
  profile.cover_m.clear();
  if (!cover_) return;
  sample_codes(*cover_, track, missing_is_sea_, profile.cover_m);
  for (double& value : profile.cover_m) {
    if (!cover_classes_.empty()) {
      const auto known = std::ranges::find(
          cover_classes_, value, [](const std::array<double, 2>& pair) { return pair[0]; });
      value = known == cover_classes_.end() ? 0.0 : (*known)[1];
    }
    // Files may mark "no data" with such numbers, and not say so.
    if (!(value > 0.0 && value < 9000.0)) value = 0.0;
  }
}

Profile Terrain::profile_along(LatLon from, Course way) const {
  const std::size_t step_count = count_steps(way.distance_km, step_m_);
  if (step_count > max_steps) {
    throw core::InputError(
        fmt::format("a path of {:.0f} km in steps of {} m has more than {} steps", way.distance_km,
                    step_m_, max_steps));
  }
  Profile sampled;
  sample({from, way, step_count}, sampled);
  return sampled;
}

std::vector<double> Terrain::heights_m(std::span<const LatLon> points) const {
  std::vector<double> heights(points.size());
  if (!heights_) return heights;
  std::vector<Point> located;
  located.reserve(points.size());
  for (const LatLon point : points) located.push_back(heights_->mosaic().locate(point));
  heights_->sample(located, heights);
  return heights;
}

}  // namespace guardband::geo
