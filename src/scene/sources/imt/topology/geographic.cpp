// Networks on the map: real sites, and a density within polygons.

#include <fmt/core.h>

#include <numeric>

#include "guardband/geo/triangles.hpp"
#include "scene/sources/imt/topology/kinds.hpp"

namespace guardband::scene {
namespace {

/// Unless the job names the centre, it is the middle of the box around these points.
const geo::EqualAreaPlane& plane_around(const job::Section& section,
                                        const std::vector<geo::LatLon>& points,
                                        Topology& topology) {
  if (topology.plane) return *topology.plane;
  const double first_lon_deg = points.front().lon_deg;
  Point low{90.0, 0.0};
  Point high{-90.0, 0.0};
  for (const geo::LatLon& point : points) {
    const double east_deg = core::wrap_deg(point.lon_deg - first_lon_deg);
    low = {min(low[0], point.lat_deg), min(low[1], east_deg)};
    high = {max(high[0], point.lat_deg), max(high[1], east_deg)};
  }
  return topology.plane.emplace(
      section.number_or("lat_deg", (low[0] + high[0]) / 2.0),
      section.number_or("lon_deg", core::wrap_deg(first_lon_deg + (low[1] + high[1]) / 2.0)));
}

/// An edge that is straight in latitude and longitude is curved on the plane.
std::vector<Point> flattened_ring(const geo::Ring& ring, const geo::EqualAreaPlane& plane) {
  constexpr double longest_step_deg = 0.05;
  std::vector<Point> points;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const geo::LatLon& from = ring[i];
    const geo::LatLon& to = ring[(i + 1) % ring.size()];
    const double length_deg = std::hypot(to.lat_deg - from.lat_deg, to.lon_deg - from.lon_deg);
    const auto steps = static_cast<int>(std::ceil(length_deg / longest_step_deg));
    for (int step = 0; step < steps; ++step) {
      const double share = static_cast<double>(step) / steps;
      const geo::PlanePoint point = plane.of_ground(std::lerp(from.lat_deg, to.lat_deg, share),
                                                    std::lerp(from.lon_deg, to.lon_deg, share));
      points.push_back({point.x_m, point.y_m});
    }
  }
  return points;
}

/// Vose, "A Linear Algorithm for Generating Random Numbers with a Given Distribution".
void fill_alias_table(std::vector<double> weights, RegionStations& region) {
  const double mean =
      std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(weights.size());
  std::vector<double> alias(weights.size());
  std::iota(alias.begin(), alias.end(), 0.0);
  std::vector<std::size_t> light;
  std::vector<std::size_t> heavy;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] /= mean;
    (weights[i] < 1.0 ? light : heavy).push_back(i);
  }
  while (!light.empty() && !heavy.empty()) {
    const std::size_t donor = heavy.back();
    alias[light.back()] = static_cast<double>(donor);
    weights[donor] -= 1.0 - weights[light.back()];
    light.pop_back();
    if (weights[donor] < 1.0) {
      heavy.pop_back();
      light.push_back(donor);
    }
  }
  region.keep_chance = core::Numbers(std::move(weights));
  region.alias = core::Numbers(std::move(alias));
}

RegionStations region_of(const std::vector<geo::Triangle>& triangles,
                         const std::vector<double>& stations) {
  RegionStations region{.station_count = std::accumulate(stations.begin(), stations.end(), 0.0)};
  fill_alias_table(stations, region);
  for (std::size_t corner = 0; corner < 3; ++corner) {
    std::array<std::vector<double>, 2> coordinates_m;
    for (const geo::Triangle& triangle : triangles) {
      coordinates_m[0].push_back(triangle[corner][0]);
      coordinates_m[1].push_back(triangle[corner][1]);
    }
    region.corner_x_m[corner] = core::Numbers(std::move(coordinates_m[0]));
    region.corner_y_m[corner] = core::Numbers(std::move(coordinates_m[1]));
  }
  return region;
}

double own_height_m(const TopologyInputs& inputs, const geo::SiteTable& table, std::size_t row) {
  const std::optional<double> usual_amsl_m = inputs.network.bs_height_amsl_m;
  const AntennaHeight height =
      own_height(table, row)
          .value_or(AntennaHeight{usual_amsl_m.value_or(inputs.network.bs.height_m),
                                  usual_amsl_m.has_value()});
  return height.is_above_sea_level ? mast_height_m(inputs.section, height, inputs.ground(),
                                                   table.points()[row], table.location(row))
                                   : height.value_m;
}

geo::Quantities region_quantities() {
  return {{"stations_per_km2", "stationsperkm2 stationsperkm² stationskm2 stationdensity",
           job::Range{0, 1e6}}};
}

}  // namespace

void RegionStations::thin_to(double count) {
  station_count = count;
  fill_alias_table(undensified_counts, *this);
}

void read_sites(const TopologyInputs& inputs, Topology& topology) {
  const geo::SiteTable& table = inputs.sites->table;
  const geo::EqualAreaPlane& plane = plane_around(inputs.section, table.points(), topology);
  std::vector<BaseStation> sites;
  for (const std::size_t row : inputs.sites->rows) {
    const geo::PlanePoint point =
        plane.of_ground(table.points()[row].lat_deg, table.points()[row].lon_deg);
    BaseStation& site = sites.emplace_back(
        usual_station(inputs.network, {point.x_m, point.y_m}, table.number(row, "azimuth_deg")));
    if (site.azimuth_deg) *site.azimuth_deg += point.north_deg;
    site.height_m = own_height_m(inputs, table, row);
    site.downtilt_deg = -own_elevation_deg(table, row).value_or(-site.downtilt_deg);
  }
  if (std::ranges::any_of(sites, [](const BaseStation& site) { return !site.azimuth_deg; }))
    inputs.section.assume("sites that have no azimuth are turned at random in each snapshot");
  topology.cell_radius_m = inputs.section.number("cell_radius_m");
  set_fixed_stations(sites, topology);
}

job::Key region_key() {
  return geo::shape_key("region", "Region: a file may give each polygon its stations_per_km2",
                        region_quantities());
}

void read_region(const TopologyInputs& inputs, Topology& topology) {
  // A triangle is picked by a number of 23 bits.
  constexpr std::size_t max_triangles = 400'000;
  const job::Section& section = inputs.section;
  const std::vector<geo::Polygon> polygons =
      geo::read_polygons(section, "region", region_quantities());
  std::vector<geo::LatLon> points;
  for (const geo::Polygon& polygon : polygons) {
    points.insert(points.end(), polygon.rings.front().begin(), polygon.rings.front().end());
  }
  const geo::EqualAreaPlane& plane = plane_around(section, points, topology);

  const double factor = section.number("densification");
  std::vector<geo::Triangle> triangles;
  std::vector<double> stations;
  std::vector<double> undensified;
  for (const geo::Polygon& polygon : polygons) {
    const std::optional<double> own_per_km2 =
        polygon.properties.number("stations_per_km2", {0, 1e6});
    const double per_km2 = read_stations_per_km2(section, own_per_km2);
    const double per_m2 = factor * per_km2 / 1e6;
    std::vector<std::vector<Point>> rings;
    for (const geo::Ring& ring : polygon.rings) rings.push_back(flattened_ring(ring, plane));
    for (const Point& point : rings.front())
      topology.radius_m = max(topology.radius_m, std::hypot(point[0], point[1]));

    const auto pieces = geo::triangulate(rings);
    if (!pieces || triangles.size() + pieces->size() > max_triangles) {
      section.fail("region", "the outline is past the limit of about 100000 corners; simplify it");
    }
    for (const geo::Triangle& triangle : *pieces) {
      triangles.push_back(triangle);
      stations.push_back(geo::area_m2(triangle) * per_m2);
      undensified.push_back(geo::area_m2(triangle) * per_km2 / 1e6);
    }
  }
  if (std::accumulate(stations.begin(), stations.end(), 0.0) == 0.0) {
    section.fail("region", "holds no stations: it has no area, or no density");
  }
  RegionStations region = region_of(triangles, stations);
  region.undensified_counts = std::move(undensified);
  set_station_count(section, "density", region.station_count, topology);
  topology.cell_radius_m = section.number("cell_radius_m");
  topology.stations = std::move(region);
}

}  // namespace guardband::scene
