#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "scene/sources/listed.hpp"

namespace guardband::scene {

/// A place at which the station is tried.
struct Position {
  geo::LatLon point;  ///< The longitude is within -180 to 180 degrees.
  std::size_t shape;  ///< Counting sites, then routes, then polygons.
  double along_km;    ///< Along the routes, one after another; NaN on other shapes.
  /// Which of the service area's lines it lies on, if any, and how far from the start of that.
  std::optional<std::uint32_t> line{};
  double on_line_km = 0.0;
};

/// Where the station may be.
struct ServiceArea {
  static constexpr std::size_t max_positions = 1'000'000;

  geo::Shapes shapes;
  std::vector<Position> positions;  ///< Those of the sites come first.
  std::optional<geo::SiteTable> site_list{};
  double spacing_km = 0.0;  ///< 0 if it has sites alone.

  [[nodiscard]] const std::string& name_of(const Position& position) const;
  /// The routes, and then the edges of the polygons.
  [[nodiscard]] std::vector<std::vector<geo::LatLon>> lines() const;

  /// Of the positions.
  [[nodiscard]] std::vector<geo::LatLon> points() const;
};

[[nodiscard]] job::Keys service_area_keys();

/// Routes and the edges of polygons get a position every `spacing_km`, and at their ends. Polygons
/// get rows of them inside too. A list of sites has the columns of a receiver if the station
/// `receives`.
[[nodiscard]] ServiceArea read_service_area(const job::Section& station, bool receives = false);

}  // namespace guardband::scene
