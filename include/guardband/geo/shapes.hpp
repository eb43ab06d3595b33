#pragma once

// Sites, routes and polygons, written in a job or read from GeoJSON, KML, GPX, Shapefile,
// GeoPackage or CSV. All readers throw core::InputError.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/geo/geodesy.hpp"
#include "guardband/job/section.hpp"

namespace guardband::geo {

/// What else a file says of a shape: the other columns of its row, or its feature's fields.
class Properties {
 public:
  Properties() = default;
  /// `subject` names the shape in messages where `where` has no line.
  Properties(core::Location where, std::string subject)
      : where_(std::move(where)), subject_(std::move(subject)) {}

  /// `value` is empty if the text is no number.
  void add(std::string_view name, std::string text, std::optional<double> value);

  /// Empty if it is absent or blank. Throws unless it is a number within the range.
  [[nodiscard]] std::optional<double> number(std::string_view name, job::Range allowed) const;

 private:
  struct Entry {
    std::string folded_name;
    std::string text;
    std::optional<double> value;
  };

  core::Location where_;
  std::string subject_;
  std::vector<Entry> entries_;
};

struct Site {
  std::string name;
  LatLon point;
  Properties properties{};
};

/// Geodesics through two points or more.
struct Route {
  std::string name;
  std::vector<LatLon> points;
};

/// Its last point joins its first. Edges are straight in latitude and longitude, as in GeoJSON, and
/// take the short way round: longitudes run on past 180 degrees instead of jumping.
using Ring = std::vector<LatLon>;

struct Polygon {
  std::string name;
  std::vector<Ring> rings;  ///< The outer one, then its holes.
  Properties properties{};
};

struct Shapes {
  std::vector<Site> sites;
  std::vector<Route> routes;
  std::vector<Polygon> polygons;
};

inline constexpr std::size_t max_shape_points = 2'000'000;

/// A key that takes [latitude, longitude], a list of those, or a file.
[[nodiscard]] job::Key shape_key(std::string_view name, std::string_view help);

/// Each gives one shape at least. Where a file has no shapes of the kind, its points in order make
/// a route, and its lines or points a polygon.
[[nodiscard]] std::vector<Site> read_sites(const job::Section& table, std::string_view key);
[[nodiscard]] std::vector<Route> read_routes(const job::Section& table, std::string_view key);
[[nodiscard]] std::vector<Polygon> read_polygons(const job::Section& table, std::string_view key);

/// Why a point is not on the Earth; empty if it is.
[[nodiscard]] std::string fault_of(LatLon point);

}  // namespace guardband::geo
