#include "studies/monte_carlo/neighbours/listed_victims.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "scene/sources/listed_receivers.hpp"

namespace guardband::studies::monte_carlo {
namespace {

job::Section with_place(const job::Section& victim, const geo::SiteTable& sites, std::size_t site,
                        const std::string& name, const scene::GroundReader& ground) {
  job::Preset values{{"name", name},
                     {"lat_deg", sites.points()[site].lat_deg},
                     {"lon_deg", std::remainder(sites.points()[site].lon_deg, 360.0)}};
  std::vector<std::string_view> without{"list", "placing", "lat_deg", "lon_deg"};
  if (const std::optional<scene::AntennaHeight> height = scene::own_height(sites, site)) {
    values.emplace_back(height->is_above_sea_level ? "height_amsl_m" : "height_m", height->value_m);
    without.insert(without.end(), {"height_m", "height_amsl_m"});
  }
  const scene::Pointing own = scene::own_pointing(victim, sites, site, ground);
  if (own.satellite_lon_deg) {
    values.emplace_back("satellite_lon_deg", *own.satellite_lon_deg);
  } else if (!scene::takes_usual_satellite(victim, own) && (own.azimuth_deg || own.elevation_deg)) {
    without.emplace_back("satellite_lon_deg");
    for (const auto& [key, angle_deg] :
         {std::pair{"azimuth_deg", own.azimuth_deg}, {"elevation_deg", own.elevation_deg}}) {
      if (angle_deg) {
        values.emplace_back(key, *angle_deg);
      } else if (!victim.has(key)) {
        victim.warn("list",
                    fmt::format("some rows give one angle but no {}, which is then 0", key));
      }
    }
  }
  return victim.with_values(values, sites.location(site), without);
}

/// Its centre, and a ring about all its terminals.
std::vector<geo::LatLon> network_outline(const scene::Topology& topology) {
  const geo::LatLon centre = scene::place_of(topology.plane.value(), 0.0, 0.0);
  std::vector points{centre};
  for (int azimuth_deg = 0; azimuth_deg < 360; azimuth_deg += 30)
    points.push_back(
        geo::destination(centre, {topology.farthest_terminal_m() / 1000.0, 1.0 * azimuth_deg}));
  return points;
}

}  // namespace

std::vector<job::Section> listed_victim_tables(const job::Section& job, const job::Section& victim,
                                               std::size_t limit) {
  apply_named_preset(victim);
  const geo::SiteTable sites = scene::read_receiver_list(victim, limit);
  const std::vector<std::string> names = scene::distinct_names(sites);
  std::optional<scene::Ground> known_ground;
  const scene::GroundReader ground = [&]() -> const scene::Ground& {
    if (known_ground) return *known_ground;
    return known_ground.emplace(job, (victim.has("path") ? victim : job).table("path").own_copy(),
                                false);
  };

  std::vector<job::Section> tables;
  std::set<scene::OwnAntenna> checked;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    const scene::OwnRadio own = scene::own_radio(sites, site);
    const core::Location row = sites.location(site);
    const job::Section placed = with_place(victim, sites, site, names[site], ground);
    tables.push_back(scene::with_feeder_and_noise(
        scene::with_antenna(scene::with_channel(placed, own.channel, row), own.antenna, row), own,
        row));
    const job::Section& table = tables.back();
    if (own.antenna != scene::OwnAntenna{} && table.has("freq_mhz") &&
        checked.insert(own.antenna).second)
      scene::check_own_gain(
          victim, own.antenna,
          scene::read_antenna(table, table.number("freq_mhz")).pattern->peak_gain_dbi());
  }
  return tables;
}

void check_listed_victims(const job::Section& victim, const scene::Topology& topology,
                          std::span<Neighbour> neighbours) {
  std::vector<std::string> unreached;
  std::vector<geo::LatLon> points;
  for (const Neighbour& neighbour : neighbours) {
    if (!neighbour.is_reached) unreached.push_back(neighbour.station.name);
    const geo::PlanePoint& point = neighbour.station.motion.point;
    points.push_back(scene::place_of(topology.plane.value(), point.x_m, point.y_m));
  }
  if (!unreached.empty())
    victim.warn(
        "list",
        fmt::format("with these bands and settings no power passes to {} of its {} receivers: {}",
                    unreached.size(), neighbours.size(), core::listed(unreached, 4)));
  neighbours.front().terrain_notes =
      neighbours.front().station.motion.ground.require_between(network_outline(topology), points);
}

}  // namespace guardband::studies::monte_carlo
