#include "scene/motion/service_area.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "guardband/geo/region.hpp"
#include "scene/sources/listed_receivers.hpp"

namespace guardband::scene {
namespace {

constexpr double off_route = std::numeric_limits<double>::quiet_NaN();

geo::Quantities site_quantities(bool receives) {
  if (receives) return receiver_quantities();
  geo::Quantities quantities = transmitter_quantities();
  quantities.push_back(satellite_quantity());
  return quantities;
}

geo::Quantities quantities_of_either_role() {
  geo::Quantities quantities = site_quantities(false);
  for (const geo::Quantity& quantity : site_quantities(true)) {
    if (std::ranges::count(quantities, quantity.key, &geo::Quantity::key) == 0)
      quantities.push_back(quantity);
  }
  return quantities;
}

class PositionLayout {
 public:
  explicit PositionLayout(const job::Section& station) : station_(station) {}

  void add_site(const geo::Site& site) {
    add(site.point, off_route);
    ++shape_;
  }

  void add_route(const geo::Route& route) {
    const double length_km = walk(route.points, routes_km_);
    routes_km_ += length_km;
    // The end, unless a position has just fallen on it.
    if (routes_km_ - positions_.back().along_km > 1e-3)
      add(route.points.back(), routes_km_, line_count_ - 1, length_km);
    ++shape_;
  }

  void add_polygon(const geo::Polygon& polygon) {
    const geo::Region region(polygon);
    const geo::Bounds& bounds = region.bounds();
    const double spacing_km = station_.number("spacing_km");
    const double middle_deg = 0.5 * (bounds.south_deg + bounds.north_deg);
    const double height_deg = bounds.north_deg - bounds.south_deg;
    const auto row_count = static_cast<long>(
        std::ceil(height_deg * geo::degree_lengths(middle_deg).lat_km / spacing_km));
    for (const geo::Ring& ring : polygon.rings) walk(geo::trace(ring), off_route);
    for (long row = 1; row < row_count; ++row) {
      const double lat_deg =
          bounds.south_deg + height_deg * static_cast<double>(row) / static_cast<double>(row_count);
      const std::vector<double> crossings_deg = region.crossings_deg(lat_deg);
      for (std::size_t i = 0; i + 1 < crossings_deg.size(); i += 2) {
        fill_row(lat_deg, crossings_deg[i], crossings_deg[i + 1], spacing_km);
      }
    }
    ++shape_;
  }

  [[nodiscard]] std::vector<Position> take() { return std::move(positions_); }

 private:
  void add(geo::LatLon point, double along_km, std::optional<std::uint32_t> line = {},
           double on_line_km = 0.0) {
    if (positions_.size() == ServiceArea::max_positions) {
      station_.fail("spacing_km", fmt::format("the service area has more than {} positions; widen "
                                              "the spacing or split the job",
                                              ServiceArea::max_positions));
    }
    positions_.push_back({{point.lat_deg, std::remainder(point.lon_deg, 360.0)},
                          shape_,
                          along_km,
                          line,
                          on_line_km});
  }

  /// Returns the length of the line.
  double walk(const std::vector<geo::LatLon>& points, double start_km) {
    const double spacing_km = station_.number("spacing_km");
    const std::uint32_t line = line_count_++;
    add(points.front(), start_km, line);
    double length_km = 0.0;
    double step = 1.0;
    for (std::size_t i = 1; i < points.size(); ++i) {
      const geo::Course leg = geo::course(points[i - 1], points[i]);
      while (step * spacing_km < length_km + leg.distance_km) {
        add(geo::destination(points[i - 1], {step * spacing_km - length_km, leg.azimuth_deg}),
            start_km + step * spacing_km, line, step * spacing_km);
        ++step;
      }
      length_km += leg.distance_km;
    }
    return length_km;
  }

  void fill_row(double lat_deg, double west_deg, double east_deg, double spacing_km) {
    const double steps =
        std::ceil((east_deg - west_deg) * geo::degree_lengths(lat_deg).lon_km / spacing_km);
    for (long step = 1; step < static_cast<long>(steps); ++step) {
      add({lat_deg, std::lerp(west_deg, east_deg, static_cast<double>(step) / steps)}, off_route);
    }
  }

  const job::Section& station_;
  std::vector<Position> positions_;
  std::size_t shape_ = 0;
  std::uint32_t line_count_ = 0;
  double routes_km_ = 0.0;
};

}  // namespace

const std::string& ServiceArea::name_of(const Position& position) const {
  std::size_t index = position.shape;
  if (index < shapes.sites.size()) return shapes.sites[index].name;
  index -= shapes.sites.size();
  if (index < shapes.routes.size()) return shapes.routes[index].name;
  return shapes.polygons[index - shapes.routes.size()].name;
}

std::vector<std::vector<geo::LatLon>> ServiceArea::lines() const {
  std::vector<std::vector<geo::LatLon>> all;
  all.reserve(shapes.routes.size() + shapes.polygons.size());
  for (const geo::Route& route : shapes.routes) all.push_back(route.points);
  for (const geo::Polygon& polygon : shapes.polygons) {
    for (const geo::Ring& ring : polygon.rings) all.push_back(geo::trace(ring));
  }
  return all;
}

std::vector<geo::LatLon> ServiceArea::points() const {
  std::vector<geo::LatLon> all;
  all.reserve(positions.size());
  for (const Position& position : positions) all.push_back(position.point);
  return all;
}

job::Keys service_area_keys() {
  return {
      geo::shape_key("site",
                     "One or more fixed sites: [latitude, longitude], a list, or a file, whose "
                     "rows may have their own heights, pointing and radios.",
                     quantities_of_either_role()),
      geo::shape_key("route", "The points of a route, or a file of routes."),
      geo::shape_key("area", "The corners of a polygon, or a file of polygons."),
      job::number("spacing_km", {0.001, 10'000}, "Between positions on a route or in an area.")
          .with_default("1"),
  };
}

ServiceArea read_service_area(const job::Section& station, bool receives) {
  station.require_any({"site", "route", "area"}, "give a site, a route or an area");
  geo::Shapes shapes;
  std::optional<geo::SiteTable> site_list;
  if (station.has("site")) {
    const geo::SiteTable& sites =
        site_list.emplace(read_station_list(station, "site", site_quantities(receives), {}));
    if (sites.size() > ServiceArea::max_positions)
      station.fail("site", fmt::format("has {} sites; the limit is {}", sites.size(),
                                       ServiceArea::max_positions));
    for (std::size_t site = 0; site < sites.size(); ++site)
      shapes.sites.push_back({sites.name(site), sites.points()[site]});
  }
  if (station.has("route")) shapes.routes = geo::read_routes(station, "route");
  if (station.has("area")) shapes.polygons = geo::read_polygons(station, "area");

  PositionLayout layout(station);
  for (const geo::Site& site : shapes.sites) layout.add_site(site);
  for (const geo::Route& route : shapes.routes) layout.add_route(route);
  for (const geo::Polygon& polygon : shapes.polygons) layout.add_polygon(polygon);
  const double spacing_km =
      shapes.routes.empty() && shapes.polygons.empty() ? 0.0 : station.number("spacing_km");
  return {std::move(shapes), layout.take(), std::move(site_list), spacing_km};
}

}  // namespace guardband::scene
