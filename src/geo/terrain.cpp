#include "guardband/geo/terrain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geo/coverage.hpp"
#include "geo/raster.hpp"

namespace guardband::geo {
namespace {

std::string gap_name(const Mosaic& mosaic, LatLon point) {
  if (mosaic.is_tiled()) return tile_name(point);
  return fmt::format("{} at {:.3f}, {:.3f}", tile_name(point), point.lat_deg,
                     std::remainder(point.lon_deg, 360.0));
}

/// `origin` is where the path or the study starts.
[[noreturn]] void refuse_gaps(const Mosaic& mosaic, std::string_view gaps, LatLon origin) {
  const auto has = [&](LatLon point) {
    return std::abs(point.lat_deg) <= 90.0 &&
           mosaic.file_at(mosaic.locate(point)) != Mosaic::no_file;
  };
  const bool looks_swapped = !has(origin) && has({origin.lon_deg, origin.lat_deg});
  throw core::InputError(
      {mosaic.source().string()},
      fmt::format("{}. {}", gaps,
                  looks_swapped
                      ? "Latitude and longitude look swapped: the latitude comes first"
                      : "Add the data, or set missing = \"sea\" if there is no land there"));
}

/// Returns the count of voids. NaN is left only where it counts as sea.
std::size_t sample_along(const Raster& raster, const Track& track, bool missing_is_sea,
                         std::vector<double>& values) {
  thread_local std::vector<Point> points;
  raster.mosaic().locate(track, points);
  values.resize(points.size());
  const std::size_t void_count = raster.sample(points, values);
  if (missing_is_sea) return void_count;
  const auto gap = std::ranges::find_if(values, [](double value) { return std::isnan(value); });
  if (gap != values.end()) {
    const LatLon point = track.at(static_cast<double>(gap - values.begin()));
    refuse_gaps(raster.mosaic(), "no data for tile " + gap_name(raster.mosaic(), point),
                track.from);
  }
  return void_count;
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
                  "Heights: a folder of .hgt, .hgt.zip or GeoTIFF tiles, or one raster file in any "
                  "coordinate system; or a smooth Earth at sea level.")
          .with_default("smooth"),
      job::number("step_m", {1, 10'000}, "The longest step between the samples of a profile.")
          .with_default("90"),
      job::choice("missing", {"refuse", "sea"}, "What to do where a tile is missing.")
          .with_default("refuse"),
      job::path("cover", "A raster of ground-cover heights in metres, for P.452-18."),
      job::points("cover_classes",
                  "Pairs of a class and its height in metres, if `cover` holds land-cover classes. "
                  "Other classes have no height."),
      job::path("zones", "A raster of radio-climatic zones: 1 coastal land, 2 inland, 3 sea."),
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
  const auto open = [&](std::string_view key, RasterKind kind) {
    return Raster::open(table.path(key), kind, cache_mb_ / raster_count);
  };
  if (has_heights) heights_ = open(source_key, RasterKind::heights);
  if (table.has("zones")) zones_ = open("zones", RasterKind::codes);
  if (!table.has("cover")) return;
  cover_ = open("cover", RasterKind::codes);
  if (table.has("cover_classes")) cover_classes_ = table.points("cover_classes");
  for (const auto& [code, height_m] : cover_classes_) {
    if (!(height_m >= 0.0 && height_m <= 1000.0)) {
      table.fail("cover_classes", fmt::format("the height of class {} must be 0 to 1000 m", code));
    }
  }
}

bool Terrain::may_have_sea() const { return zones_ || missing_is_sea_ || zone_ == Zone::sea; }

std::vector<std::string> Terrain::require(std::span<const LatLon> centres, double radius_km) const {
  std::vector<std::string> lines;
  for (Note& note : survey(centres, radius_km)) lines.push_back(std::move(note.text));
  return lines;
}

std::vector<Terrain::Note> Terrain::survey(std::span<const LatLon> centres,
                                           double radius_km) const {
  std::vector<Note> notes;
  for (const auto& [role, raster] :
       {std::pair{"Terrain", heights_}, {"Ground cover", cover_}, {"Zones", zones_}}) {
    if (!raster) continue;
    const Mosaic& mosaic = raster->mosaic();
    const Coverage coverage = find_coverage(mosaic, centres, radius_km);
    std::vector<std::string> present;
    std::vector<std::string> missing;
    for (const int file : coverage.files) {
      present.push_back(mosaic.file(file).path().filename().string());
    }
    for (const LatLon gap : coverage.gaps) missing.push_back(gap_name(mosaic, gap));
    const std::string found =
        fmt::format("{} needed and present: {}", present.size(),
                    present.empty() ? "none" : fmt::format("{}", fmt::join(present, " ")));
    const std::string lacking = fmt::format(
        "{} missing: {}", missing.size(),
        missing.empty() ? "none"
                        : fmt::format("{}", fmt::join(missing, mosaic.is_tiled() ? " " : "; ")));
    if (!missing.empty() && !missing_is_sea_) {
      refuse_gaps(mosaic, fmt::format("tiles: {}; {}", lacking, found), centres.front());
    }
    for (const int file : coverage.files) mosaic.verify(file);
    notes.push_back({fmt::format("{} tiles: {}", role, found)});
    notes.push_back(
        {fmt::format("{} tiles: {}{}", role, lacking, missing.empty() ? "" : " (taken as sea)"),
         !missing.empty()});
  }
  return notes;
}

void Terrain::sample(const Track& track, Profile& profile) const {
  const std::size_t count = track.step_count + 1;
  const double step_km = track.way.distance_km / static_cast<double>(track.step_count);
  profile.distance_km.resize(count);
  for (std::size_t i = 0; i < count; ++i) profile.distance_km[i] = static_cast<double>(i) * step_km;
  profile.height_m.assign(count, 0.0);
  profile.void_count =
      heights_ ? sample_along(*heights_, track, missing_is_sea_, profile.height_m) : 0;
  sample_zones(track, profile);
  sample_cover(track, profile);
  if (!missing_is_sea_) return;
  for (std::size_t i = 0; i < count; ++i) {
    if (!std::isnan(profile.height_m[i])) continue;
    profile.height_m[i] = 0.0;
    profile.zones[i] = Zone::sea;
  }
}

void Terrain::sample_zones(const Track& track, Profile& profile) const {
  profile.zones.assign(profile.distance_km.size(), zone_);
  if (!zones_) return;
  std::vector<double> codes;
  sample_along(*zones_, track, missing_is_sea_, codes);
  for (std::size_t i = 0; i < codes.size(); ++i) {
    const double code = std::isnan(codes[i]) ? 3.0 : codes[i];
    if (code == Raster::no_code) continue;
    if (code != 1.0 && code != 2.0 && code != 3.0) {
      throw core::InputError(
          {zones_->mosaic().source().string()},
          fmt::format("{} in {} is no zone: use 1 for coastal land, 2 for inland and 3 for sea",
                      code, gap_name(zones_->mosaic(), track.at(static_cast<double>(i)))));
    }
    profile.zones[i] = static_cast<Zone>(code);
  }
}

void Terrain::sample_cover(const Track& track, Profile& profile) const {
  profile.cover_m.clear();
  if (!cover_) return;
  sample_along(*cover_, track, missing_is_sea_, profile.cover_m);
  for (double& value : profile.cover_m) {
    if (!cover_classes_.empty()) {
      const auto known = std::ranges::find(
          cover_classes_, value, [](const std::array<double, 2>& pair) { return pair[0]; });
      value = known == cover_classes_.end() ? 0.0 : (*known)[1];
    }
    if (!(value > 0.0 && value <= 1000.0)) value = 0.0;  // Undeclared marks for "no data".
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
