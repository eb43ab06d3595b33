#include "geo/coverage.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "guardband/core/units.hpp"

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
      coverage.files.insert(file);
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

}  // namespace

Coverage find_coverage(const Mosaic& mosaic, std::span<const LatLon> centres, double radius_km) {
  if (!mosaic.is_tiled()) return probe(mosaic, centres, radius_km);
  Coverage coverage;
  for (const auto& [square, near] : reached_squares(centres, radius_km, false)) {
    const LatLon middle{square.first + 0.5, square.second + 0.5};
    if (const int file = mosaic.file_at(mosaic.locate(middle)); file != Mosaic::no_file) {
      coverage.files.insert(file);
    } else {
      coverage.gaps.push_back(middle);
    }
  }
  return coverage;
}

}  // namespace guardband::geo
