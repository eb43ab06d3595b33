#pragma once

// Base stations near an aircraft, drawn one by one. Unlike those of an IMT network, their users may
// be high in buildings and send nothing.

#include <vector>

#include "guardband/core/random.hpp"
#include "scene/sources/base_station.hpp"
#include "scene/sources/user_spread.hpp"

namespace guardband::scene {

struct Rectangle {
  double from_x_m = 0.0;
  double to_x_m = 0.0;
  double half_width_m = 0.0;  ///< On each side of the x axis.

  [[nodiscard]] bool holds(const Point& place_m) const {
    return place_m[0] >= from_x_m && place_m[0] <= to_x_m && abs(place_m[1]) <= half_width_m;
  }
};

/// The sites within a rectangle of a hexagonal grid that lies anywhere with equal chance.
[[nodiscard]] std::vector<Point> draw_hexagonal_sites(const Rectangle& area, double intersite_m,
                                                      core::RandomSequence& random);
/// The most that it can give.
[[nodiscard]] double most_hexagonal_sites(const Rectangle& area, double intersite_m);

/// How busy sectors are, and where their beams point.
struct SectorUse {
  double load = 1.0;
  std::int64_t user_count = 1;
  UserSpread spread{};
  double radius_m = 0.0;
  double user_height_m = 0.0;
  double elevated_share = 0.0;  ///< Of users who are uniform in height up to the next.
  double max_height_m = 0.0;
};

struct ActiveSector {
  BaseStation station;
  radio::Facing<double> panel;
  std::vector<radio::Facing<double>> users{};  ///< The direction to each.
};

/// Every station must have an azimuth. Idle ones draw their users too, so that another load moves
/// nobody.
[[nodiscard]] std::vector<ActiveSector> draw_active_sectors(
    const std::vector<BaseStation>& stations, const SectorUse& use, core::RandomSequence& random);

}  // namespace guardband::scene
