#pragma once

#include <array>
#include <optional>
#include <vector>

#include "guardband/geo/equal_area_plane.hpp"
#include "guardband/geo/geodesy.hpp"

namespace guardband::scene {

/// x and y in metres on a study's plane.
using Point = std::array<double, 2>;

/// Of the three cells of a site, anticlockwise from the x axis.
inline constexpr std::array cell_azimuths_deg{60.0, 180.0, 300.0};

/// The ground that a study's sources cover, about the centre of its plane.
struct StudyArea {
  double radius_m = 0.0;
  /// The centres of the hexagons of a macrocell grid, those of the central site first.
  std::vector<Point> hexagons;
  double hexagon_radius_m = 0.0;

  std::optional<geo::EqualAreaPlane> plane;  ///< If the job says where on the Earth it is.
  bool is_curved = false;
};

[[nodiscard]] inline geo::LatLon place_of(const geo::EqualAreaPlane& plane, double x_m,
                                          double y_m) {
  const std::array<double, 2> degrees = plane.lat_lon_deg(x_m, y_m);
  return {degrees[0], degrees[1]};
}

}  // namespace guardband::scene
