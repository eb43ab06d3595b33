#include "studies/monte_carlo/results/layout.hpp"

#include <cmath>

#include "studies/monte_carlo/results/trace.hpp"

namespace guardband::studies::monte_carlo {
namespace {

double compass_deg(double anticlockwise_deg) {
  return core::wrap_deg(-90.0 - anticlockwise_deg) + 180.0;
}

/// The picture needs no paths.
Scenario for_picture(const Scenario& scenario) {
  Scenario pictured{static_cast<const scene::Deployment&>(scenario), scenario.seed,
                    scenario.topology};
  const auto simplify = [&](scene::Network& network) {
    network.has_kpis = false;
    network.downlink_share = 0.0;
    if (scenario.sites) network.load = 1.0;
  };
  simplify(pictured.network);
  for (scene::SiteChannel& channel : pictured.channels) simplify(channel.network);
  // A region's stations come in no order, so its first ones show it.
  if (auto* region = std::get_if<scene::RegionStations>(&pictured.topology.stations))
    region->station_count =
        min(region->station_count, Trace::max_terminals / max(pictured.network.load, 0.01));
  return pictured;
}

}  // namespace

results::Table layout_table(const Scenario& scenario) {
  using results::ColumnType;
  results::Table table("layout", {{"kind", "", ColumnType::text},
                                  {"x_m", "m"},
                                  {"y_m", "m"},
                                  {"azimuth_deg", "deg"},
                                  {"name", "", ColumnType::text},
                                  {"lat_deg", "deg"},
                                  {"lon_deg", "deg"},
                                  {"bearing_deg", "deg"}});
  const auto& plane = scenario.topology.plane;
  // Away from its centre, the plane's north is not the true one.
  const auto bearing_deg = [&](double anticlockwise_deg, geo::LatLon place) {
    return plane ? compass_deg(anticlockwise_deg +
                               plane->of_ground(place.lat_deg, place.lon_deg).north_deg)
                 : std::nan("");
  };
  const auto place_of = [&](double x_m, double y_m) {
    return plane ? scene::place_of(*plane, x_m, y_m) : geo::LatLon{std::nan(""), std::nan("")};
  };
  for (const Trace::PlacedTerminal& terminal : trace_of(for_picture(scenario), 0).terminals) {
    const bool is_site = scenario.sites && !terminal.is_user;
    const std::size_t row =
        is_site ? scenario.sites->rows[static_cast<std::size_t>(terminal.station)] : 0;
    const geo::LatLon place =
        is_site ? scenario.sites->table.points()[row] : place_of(terminal.x_m, terminal.y_m);
    const double azimuth_deg = core::to_degrees(atan2(terminal.azimuth.sin, terminal.azimuth.cos));
    table.add_row({terminal.is_user ? "ue" : "bs", terminal.x_m, terminal.y_m,
                   compass_deg(azimuth_deg), is_site ? scenario.sites->table.name(row) : "",
                   place.lat_deg, place.lon_deg, bearing_deg(azimuth_deg, place)});
  }
  for (const Neighbour& neighbour : scenario.neighbours) {
    if (neighbour.station.motion.is_in_space()) continue;
    const scene::Pose pose = neighbour.station.pose_in(scenario.seed, 0, scenario.topology);
    const geo::LatLon place = place_of(pose.point.x_m, pose.point.y_m);
    table.add_row({neighbour.is_interferer ? "interferer" : "victim", pose.position_m[0],
                   pose.position_m[1], compass_deg(pose.azimuth_deg), neighbour.station.name,
                   place.lat_deg, place.lon_deg, bearing_deg(pose.azimuth_deg, place)});
  }
  return table;
}

results::Table sites_table(const Scenario& scenario) {
  results::Table table("sites", {{"name", "", results::ColumnType::text},
                                 {"lat_deg", "deg"},
                                 {"lon_deg", "deg"},
                                 {"height_m", "m"},
                                 {"azimuth_deg", "deg"},
                                 {"downtilt_deg", "deg"},
                                 {"power_dbm", "dBm"},
                                 {"gain_dbi", "dBi"},
                                 {"freq_mhz", "MHz"},
                                 {"bandwidth_mhz", "MHz"}});
  const scene::ListedSites& sites = *scenario.sites;
  const auto& fixed = std::get<scene::FixedStations>(scenario.topology.stations);
  std::vector<std::size_t> station_of_row(sites.rows.size());
  for (std::size_t station = 0; station < sites.rows.size(); ++station)
    station_of_row[sites.rows[station]] = station;
  for (const std::size_t station : station_of_row) {
    const std::size_t row = sites.rows[station];
    const scene::SiteChannel& channel =
        *std::ranges::upper_bound(scenario.channels, station, {}, &scene::SiteChannel::end);
    const radio::Array& array =
        sites.arrays[station] != nullptr ? *sites.arrays[station] : channel.network.bs.array;
    table.add_row({sites.table.name(row), sites.table.points()[row].lat_deg,
                   sites.table.points()[row].lon_deg, fixed.height_m[station],
                   sites.table.number(row, "azimuth_deg").value_or(std::nan("")),
                   fixed.downtilt_deg[station] + 0.0,
                   channel.powers_dbm[static_cast<std::size_t>(sites.power_index[station])],
                   scene::boresight_gain_dbi(array), channel.network.channel.centre_mhz,
                   channel.network.channel.width_mhz});
  }
  return table;
}

}  // namespace guardband::studies::monte_carlo
