// Macrocells, and hotspots within them: Rec. ITU-R M.2101-0, §3.1.

#include <fmt/core.h>

#include "scene/sources/hexagonal_grid.hpp"
#include "scene/sources/imt/topology/kinds.hpp"

namespace guardband::scene {
namespace {

constexpr double sqrt3 = std::numbers::sqrt3;

double read_intersite_m(const TopologyInputs& inputs, double site_count) {
  const job::Section& section = inputs.section;
  if (!section.has("area_km2")) return section.number("intersite_m");
  const bool is_footprint = section.kind("area_km2") == job::Kind::choice;
  if (is_footprint && !inputs.footprint_km2) {
    section.fail("area_km2", "no victim has a footprint_km2");
  }
  const double area_km2 = is_footprint ? *inputs.footprint_km2 : section.number("area_km2");
  return 1000.0 * sqrt(area_km2 / site_count * 2.0 / sqrt3);
}

/// Lays out the grid, and gives its sites.
std::vector<Point> read_grid(const TopologyInputs& inputs, Topology& topology) {
  const job::Section& section = inputs.section;
  const auto clusters = static_cast<std::size_t>(section.whole_number("clusters"));
  if (clusters != 1 && clusters != 7) section.fail("clusters", "must be 1 or 7");
  const double intersite_m =
      read_intersite_m(inputs, static_cast<double>(clusters) * sites_per_cluster);
  if (section.flag("wrap_around")) {
    if (clusters != 1) section.fail("wrap_around", "needs clusters = 1");
    for (const Point& shift : cluster_shifts) {
      topology.wrap_shifts_m.push_back({shift[0] * intersite_m, shift[1] * intersite_m});
    }
  }
  topology.hexagon_radius_m = intersite_m / 3.0;
  std::vector<Point> sites = cluster_sites_m(clusters, intersite_m);
  for (const Point& site : sites) {
    for (const double azimuth_deg : cell_azimuths_deg) {
      const SinCos<double> towards = radio::sin_cos_deg(azimuth_deg);
      const Point centre{site[0] + topology.hexagon_radius_m * towards.cos,
                         site[1] + topology.hexagon_radius_m * towards.sin};
      topology.hexagons.push_back(centre);
      topology.radius_m =
          max(topology.radius_m, std::hypot(centre[0], centre[1]) + topology.hexagon_radius_m);
    }
  }
  return sites;
}

void refuse_crowding(const job::Section& section, std::string_view key, const Hotspots& hotspots,
                     double sector_m2, double cell_m2) {
  if (!hotspots.are_kept_apart()) return;
  const double share = hotspots.per_cell * sector_m2 / cell_m2;
  if (!hotspots.may_overlap && hotspots.per_cell > 1.0 && share > Hotspots::max_covered_share) {
    section.fail(
        key, fmt::format("{:g} hotspots would cover {:.1f} % of a cell; without overlap the "
                         "limit is {:g} %. Use fewer or smaller ones, or overlap = true",
                         hotspots.per_cell, share * 100.0, Hotspots::max_covered_share * 100.0));
  }
  if (hotspots.per_cell > Hotspots::max_apart_per_cell) {
    section.fail(key, fmt::format("{:g} hotspots in a cell; if they are kept apart the limit is {}",
                                  hotspots.per_cell, Hotspots::max_apart_per_cell));
  }
}

}  // namespace

void read_macrocells(const TopologyInputs& inputs, Topology& topology) {
  std::vector<BaseStation> stations;
  for (const Point& site : read_grid(inputs, topology)) {
    for (const double azimuth_deg : cell_azimuths_deg) {
      stations.push_back(usual_station(inputs.network, site, 90.0 - azimuth_deg));
    }
  }
  topology.cell_radius_m = 2.0 * topology.hexagon_radius_m;
  set_fixed_stations(stations, topology);
}

void read_hotspots(const TopologyInputs& inputs, Topology& topology) {
  const job::Section& section = inputs.section;
  const std::vector<Point> sites_m = read_grid(inputs, topology);
  topology.cell_radius_m = section.number("hotspot_radius_m");
  const double cell_m2 = 1.5 * sqrt3 * square(topology.hexagon_radius_m);

  const std::string_view count_key = section.has("density") ? "density" : "hotspots_per_cell";
  double per_cell = section.number("densification");
  if (section.has("density")) {
    per_cell *= read_stations_per_km2(section) * cell_m2 / 1e6;
  } else {
    per_cell *= section.number("hotspots_per_cell");
  }

  std::array<std::vector<double>, 2> centres_m;
  for (const Point& centre : topology.hexagons) {
    centres_m[0].push_back(centre[0]);
    centres_m[1].push_back(centre[1]);
  }
  const Hotspots hotspots{
      .cell_x_m = core::Numbers(centres_m[0]),
      .cell_y_m = core::Numbers(centres_m[1]),
      .per_cell = per_cell,
      .spread_m = max(topology.hexagon_radius_m * sqrt3 / 2.0 - topology.cell_radius_m, 0.0),
      .may_overlap = section.flag("overlap"),
      .min_site_distance_m = section.number("min_site_distance_m"),
      .sites_m = sites_m,
      .where = section.location(count_key)};
  refuse_crowding(section, count_key, hotspots, core::pi * square(topology.cell_radius_m) / 3.0,
                  cell_m2);
  // A cell's centre is as far from the sites as any place can be.
  if (hotspots.min_site_distance_m >= topology.hexagon_radius_m) {
    section.fail("min_site_distance_m", "leaves no room: it must be under a third of intersite_m");
  }

  const auto cell_count = static_cast<double>(topology.hexagons.size());
  set_station_count(section, count_key, std::ceil(per_cell) * cell_count, topology);
  topology.mean_station_count = per_cell * cell_count;
  topology.stations = hotspots;
}

}  // namespace guardband::scene
