#include "guardband/geo/shapes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geo/shape_file.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::geo {
namespace {

Shapes read_shapes(const job::Section& table, std::string_view key) {
  if (table.kind(key) == job::Kind::path) {
    const std::filesystem::path file = table.path(key);
    const std::string ending = core::fold_name(file.extension().string());
    const bool is_table =
        ending.ends_with("csv") || ending.ends_with("tsv") || ending.ends_with("txt");
    return is_table ? read_point_table(file) : read_map_layers(file);
  }
  Shapes shapes;
  for (const auto& [lat_deg, lon_deg] : table.points(key)) {
    if (const std::string fault = fault_of({lat_deg, lon_deg}); !fault.empty())
      table.fail(key, fault);
    shapes.sites.push_back({"", {lat_deg, lon_deg}});
  }
  return shapes;
}

std::vector<Route> routes_of(Shapes& shapes) {
  if (!shapes.routes.empty() || shapes.sites.empty()) return std::move(shapes.routes);
  Route route;
  for (const Site& site : shapes.sites) route.points.push_back(site.point);
  return {route};
}

/// Starts within half a turn of `near_deg`. Returns whether it comes back to where it started.
bool unroll(Ring& ring, double near_deg) {
  for (LatLon& point : ring) {
    point.lon_deg -= 360.0 * std::nearbyint((point.lon_deg - near_deg) / 360.0);
    near_deg = point.lon_deg;
  }
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  return ring.empty() || std::abs(ring.back().lon_deg - ring.front().lon_deg) <= 180.0;
}

}  // namespace

void Properties::add(std::string_view name, std::string text, std::optional<double> value) {
  if (!text.empty()) entries_.push_back({core::fold_name(name), std::move(text), value});
}

std::optional<double> Properties::number(std::string_view name, job::Range allowed) const {
  const auto entry = std::ranges::find(entries_, core::fold_name(name), &Entry::folded_name);
  if (entry == entries_.end()) return std::nullopt;
  if (entry->value >= allowed.min && entry->value <= allowed.max) return entry->value;
  throw core::InputError(where_, fmt::format("{}{} = {} is not a number from {} to {}", subject_,
                                             name, entry->text, allowed.min, allowed.max));
}

std::string fault_of(LatLon point) {
  if (std::abs(point.lat_deg) <= 90.0 && std::abs(point.lon_deg) <= 360.0) return "";
  const bool looks_swapped = std::abs(point.lon_deg) <= 90.0 && std::abs(point.lat_deg) <= 360.0;
  return fmt::format("latitude {}, longitude {} is not on the Earth{}", point.lat_deg,
                     point.lon_deg, looks_swapped ? ": latitude and longitude look swapped" : "");
}

job::Key shape_key(std::string_view name, std::string_view help) {
  return job::either(name, {job::points("", ""), job::path("", "")}, help);
}

std::vector<Site> read_sites(const job::Section& table, std::string_view key) {
  Shapes shapes = read_shapes(table, key);
  if (shapes.sites.empty()) table.fail(key, "the file has no points");
  return std::move(shapes.sites);
}

std::vector<Route> read_routes(const job::Section& table, std::string_view key) {
  Shapes shapes = read_shapes(table, key);
  std::vector<Route> routes = routes_of(shapes);
  if (routes.empty()) table.fail(key, "the file has no lines and no points");
  // A track may hold a lone fix, which is a place on it all the same.
  for (Route& route : routes)
    route.points.resize(std::max<std::size_t>(route.points.size(), 2), route.points.front());
  return routes;
}

std::vector<Polygon> read_polygons(const job::Section& table, std::string_view key) {
  Shapes shapes = read_shapes(table, key);
  if (shapes.polygons.empty()) {
    for (Route& route : routes_of(shapes)) {
      shapes.polygons.push_back({route.name, {std::move(route.points)}});
    }
  }
  if (shapes.polygons.empty()) table.fail(key, "the file has no polygons, lines or points");
  for (Polygon& polygon : shapes.polygons) {
    double middle_deg = 0.0;
    for (Ring& ring : polygon.rings) {
      if (!unroll(ring, middle_deg)) table.fail(key, "a polygon must not circle a pole");
      if (ring.size() < 3) table.fail(key, "a polygon needs three different points or more");
      if (&ring != &polygon.rings.front()) continue;
      const auto [west, east] = std::ranges::minmax(ring, {}, &LatLon::lon_deg);
      middle_deg = 0.5 * (west.lon_deg + east.lon_deg);
    }
  }
  return std::move(shapes.polygons);
}

}  // namespace guardband::geo
