#include "geo/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "guardband/core/units.hpp"
#include "guardband/geo/terrain.hpp"

namespace guardband::geo {
namespace {

/// A square degree, by its south-west corner.
using Square = std::pair<int, int>;

Square square_of(LatLon point) {
  const int west_deg = static_cast<int>(std::floor(std::remainder(point.lon_deg, 360.0)));
  return {std::min(static_cast<int>(std::floor(point.lat_deg)), 89),
          west_deg == 180 ? -180 : west_deg};
}

bool is_within(LatLon centre, LatLon point, double radius_km) {
  return arc_of_chord_km(length_km(earth_centred(point) - earth_centred(centre))) <= radius_km;
}

LatLon nearest_in_square(LatLon centre, int south_deg, int west_deg) {
  const double lon_deg = std::clamp(centre.lon_deg, 1.0 * west_deg, west_deg + 1.0);
  // The foot of the great circle that meets that meridian at a right angle.
  const double foot_deg =
      core::to_degrees(std::atan2(std::tan(core::to_radians(centre.lat_deg)),
                                  std::cos(core::to_radians(lon_deg - centre.lon_deg))));
  return {std::clamp(foot_deg, 1.0 * south_deg, south_deg + 1.0), lon_deg};
}

/// The squares that the circles reach, each with the centres that reach it.
std::map<Square, std::vector<LatLon>> reached_squares(std::span<const LatLon> centres,
                                                      double radius_km, bool keep_all_centres) {
  std::map<Square, std::vector<LatLon>> squares;
  for (const LatLon centre : centres) {
    const Bounds bounds = bounds_within(centre, radius_km);
    for (auto south = static_cast<int>(std::floor(bounds.south_deg)); south < bounds.north_deg;
         ++south) {
      for (auto west = static_cast<int>(std::floor(bounds.west_deg)); west < bounds.east_deg;
           ++west) {
        const Square square = square_of({south + 0.5, west + 0.5});
        if (!keep_all_centres && squares.contains(square)) continue;
        if (is_within(centre, nearest_in_square(centre, south, west), radius_km)) {
          squares[square].push_back(centre);
        }
      }
    }
  }
  return squares;
}

/// Files of any shape are found by probing: on a lattice, and along the rim of each circle that
/// reaches a square which is not covered all over.
Coverage probe(const Mosaic& mosaic, std::span<const LatLon> centres, double radius_km) {
  constexpr int lattice_steps = 32;
  constexpr int rim_steps = 720;
  Coverage coverage;
  std::map<Square, LatLon> gaps;
  std::set<std::pair<double, double>> doubtful;
  const auto need = [&](LatLon point, int file) {
    if (file == Mosaic::no_file) {
      gaps.emplace(square_of(point), point);
    } else {
      coverage.files[file];
    }
  };
  for (const auto& [square, near] : reached_squares(centres, radius_km, true)) {
    bool has_gap = false;
    for (int row = 0; row <= lattice_steps; ++row) {
      for (int column = 0; column <= lattice_steps; ++column) {
        const LatLon point{square.first + 1.0 * row / lattice_steps,
                           square.second + 1.0 * column / lattice_steps};
        const int file = mosaic.file_at(mosaic.locate(point));
        has_gap = has_gap || file == Mosaic::no_file;
        if (file == Mosaic::no_file ? gaps.contains(square_of(point))
                                    : coverage.files.contains(file)) {
          continue;
        }
        const auto reaches = [&](LatLon centre) { return is_within(centre, point, radius_km); };
        if (std::ranges::any_of(near, reaches)) need(point, file);
      }
    }
    if (!has_gap || gaps.contains(square)) continue;
    for (const LatLon centre : near) doubtful.emplace(centre.lat_deg, centre.lon_deg);
  }
  for (const LatLon centre : centres) {
    need(centre, mosaic.file_at(mosaic.locate(centre)));
    if (!doubtful.contains({centre.lat_deg, centre.lon_deg})) continue;
    for (int step = 0; step < rim_steps; ++step) {
      const LatLon point = destination(centre, {radius_km, 360.0 * step / rim_steps});
      need(point, mosaic.file_at(mosaic.locate(point)));
    }
  }
  for (const auto& [square, point] : gaps) coverage.gaps.push_back(point);
  return coverage;
}

/// In a raster's own coordinates a circle is nearly an ellipse, and a point is one of no size.
struct Ellipse {
  Point centre;
  Point half_axes{};

  [[nodiscard]] bool meets(const Box& box) const {
    const double x = std::clamp(centre.x, box.low.x, box.high.x) - centre.x;
    const double y = std::clamp(centre.y, box.low.y, box.high.y) - centre.y;
    return (x == 0.0 && y == 0.0) || std::hypot(x / half_axes.x, y / half_axes.y) <= 1.0;
  }
};

std::vector<Ellipse> ellipses_about(const Mosaic& mosaic, std::span<const LatLon> centres,
                                    double radius_km) {
  // Centres within a hundredth of the radius of each other count as one.
  const double grain_deg = std::max(radius_km / 100.0 / 160.0, 1e-9);
  std::set<std::pair<double, double>> seen;
  std::vector<Ellipse> ellipses;
  for (const LatLon centre : centres) {
    if (!seen.emplace(std::floor(centre.lat_deg / grain_deg),
                      std::floor(centre.lon_deg / grain_deg))
             .second)
      continue;
    Ellipse ellipse{mosaic.locate(centre)};
    for (int azimuth_deg = 0; azimuth_deg < 360; azimuth_deg += 15) {
      const Point rim = mosaic.locate(destination(centre, {1.02 * radius_km, 1.0 * azimuth_deg}));
      const double east = mosaic.is_geographic() ? std::remainder(rim.x - ellipse.centre.x, 360.0)
                                                 : rim.x - ellipse.centre.x;
      ellipse.half_axes = {std::max(ellipse.half_axes.x, std::abs(east)),
                           std::max(ellipse.half_axes.y, std::abs(rim.y - ellipse.centre.y))};
    }
    ellipses.push_back(ellipse);
    if (!mosaic.is_geographic()) continue;
    for (const double turn_deg : {-360.0, 360.0})
      ellipses.push_back({{ellipse.centre.x + turn_deg, ellipse.centre.y}, ellipse.half_axes});
  }
  return ellipses;
}

void add_parts(const Mosaic& mosaic, int file, const std::vector<Ellipse>& reach,
               Coverage& coverage) {
  const std::vector<Box> parts = mosaic.file(file).bounds_of_parts();
  for (std::size_t part = 0; part < parts.size(); ++part) {
    if (std::ranges::any_of(reach,
                            [&](const Ellipse& ellipse) { return ellipse.meets(parts[part]); }))
      coverage.files[file].insert(part);
  }
}

}  // namespace

std::string gap_name(const Mosaic& mosaic, LatLon point) {
  if (mosaic.is_tiled()) return tile_name(point);
  return fmt::format("{} at {:.3f}, {:.3f}", tile_name(point), point.lat_deg,
                     std::remainder(point.lon_deg, 360.0));
}

void refuse_gaps(const Mosaic& mosaic, std::string_view gaps, LatLon origin) {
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

Coverage find_coverage(const Mosaic& mosaic, const Track& track) {
  std::vector<Point> points;
  mosaic.locate(track, points);
  std::vector<Ellipse> reach;
  std::set<int> files;
  for (const Point point : points) {
    reach.push_back({point});
    files.insert(mosaic.file_at(point));
  }
  files.erase(Mosaic::no_file);
  Coverage coverage;
  for (const int file : files) {
    add_parts(mosaic, file, reach, coverage);
    for (const int other : mosaic.overlapping(file)) add_parts(mosaic, other, reach, coverage);
  }
  return coverage;
}

Coverage find_coverage(const Mosaic& mosaic, std::span<const LatLon> centres, double radius_km) {
  if (!mosaic.is_tiled()) {
    Coverage coverage = probe(mosaic, centres, radius_km);
    // A lattice can miss a small file, and one that lies under another.
    const std::vector<Ellipse> reach = ellipses_about(mosaic, centres, radius_km);
    for (int file = 0; file < mosaic.file_count(); ++file) add_parts(mosaic, file, reach, coverage);
    return coverage;
  }
  Coverage coverage;
  for (const auto& [square, near] : reached_squares(centres, radius_km, false)) {
    const LatLon middle{square.first + 0.5, square.second + 0.5};
    if (const int file = mosaic.file_at(mosaic.locate(middle)); file != Mosaic::no_file) {
      coverage.files[file];
      for (const int twin : mosaic.overlapping(file)) coverage.files[twin];
    } else {
      coverage.gaps.push_back(middle);
    }
  }
  return coverage;
}

}  // namespace guardband::geo
