#include "scene/sources/imt/topology/topology.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/sources/imt/topology/kinds.hpp"

namespace guardband::scene {
namespace {

/// Beyond it the vertical turns by more than 0.2 degrees.
constexpr double flat_earth_radius_m = 25'000.0;

void read_single_stations(const TopologyInputs& inputs, Topology& topology) {
  const job::Section& section = inputs.section;
  topology.cell_radius_m = section.number("cell_radius_m");
  const auto count = static_cast<std::size_t>(section.whole_number("stations"));
  std::vector<std::optional<double>> azimuths_deg{90.0, 270.0};
  if (section.has("azimuth_deg") && section.kind("azimuth_deg") == job::Kind::choice) {
    azimuths_deg = {std::nullopt, std::nullopt};
  } else if (section.has("azimuth_deg")) {
    const std::vector<double> given = section.numbers("azimuth_deg");
    if (given.size() != count) section.fail("azimuth_deg", "give one for each station");
    azimuths_deg.assign(given.begin(), given.end());
  }
  std::vector<BaseStation> sites;
  for (std::size_t i = 0; i < count; ++i) {
    const double x_m = 2.0 * topology.cell_radius_m * static_cast<double>(i);
    sites.push_back(usual_station(inputs.network, {x_m, 0.0}, azimuths_deg[i]));
  }
  set_fixed_stations(sites, topology);
}

void find_central_cells(const job::Section& section, Topology& topology) {
  const std::string kind = section.text("kind");
  if (kind != "macrocell" && kind != "single")
    section.fail("kind", "ue.cell = \"central\" needs macrocells or single stations");
  const auto& fixed = std::get<FixedStations>(topology.stations);
  if (fixed.has_drawn_azimuths())
    section.fail("azimuth_deg", "ue.cell = \"central\" needs fixed azimuths");
  if (!topology.wrap_shifts_m.empty())
    section.fail("wrap_around", "does not go with ue.cell = \"central\"");
  std::vector<double> azimuth_turns;
  for (std::size_t i = 0; i < fixed.x_m.size(); ++i) {
    if (fixed.x_m[i] == 0.0 && fixed.y_m[i] == 0.0) azimuth_turns.push_back(fixed.azimuth_turns[i]);
  }
  topology.central_azimuth_turns = core::Numbers(std::move(azimuth_turns));
}

struct TopologyKind {
  std::string_view name;
  void (*read)(const TopologyInputs&, Topology&);
};

constexpr std::array topology_kinds{
    TopologyKind{"hotspot", read_hotspots},
    TopologyKind{"macrocell", read_macrocells},
    TopologyKind{"single", read_single_stations},
    TopologyKind{"indoor", read_buildings},
    TopologyKind{"sites", read_sites},
    TopologyKind{"region", read_region},
};

job::Keys density_keys() {
  return {job::text("name", "Of this kind of land, such as urban"),
          job::number("stations_per_km2", {0, 1e6},
                      "The density of stations within the areas that have hotspots"),
          job::number("ra_pct", {0, 100}, "Ra: the share of built-up land that has hotspots")
              .with_default("100"),
          job::number("rb_pct", {0, 100}, "Rb: the share of all land that is built up")
              .with_default("100")};
}

job::Keys building_keys() {
  return {
      job::whole_number("rows", {1, 1000}, "How many buildings stand along y").with_default("1"),
      job::whole_number("columns", {1, 1000}, "How many buildings stand along x").with_default("1"),
      job::whole_number("in_use", {1, 1e6},
                        "How many have a network, drawn afresh; all if left out"),
      job::number("street_m", {0, 1e4}, "The width of the streets between buildings")
          .with_default("30"),
      job::whole_number("floors", {1, 200}, "How many floors a building has, each 3 m high")
          .with_default("1"),
      job::whole_number("stations_per_floor", {1, 100}, "In a row, intersite_m apart")
          .with_default("3"),
      job::number("indoor_pct", {1, 100}, "The share of the ground floor's users who are inside")
          .with_default("95"),
      job::choice("class", {"traditional", "thermally-efficient"},
                  "Of P.2109, for the links of users outside")
          .with_default("traditional"),
      job::flag("shield_stations", "Whether stations suffer building entry loss towards a victim")
          .with_default("true"),
  };
}

}  // namespace

job::Key topology_key() {
  const job::Range distance{1, 1e6};
  return job::table(
      "topology",
      {job::choice("kind", job::names_of(topology_kinds), "How the stations are laid out"),
       job::whole_number("clusters", {1, 7}, "1 or 7, of 19 sites with 3 cells each")
           .with_default("1"),
       job::number("intersite_m", distance, "Between neighbouring sites"),
       job::either("area_km2",
                   {job::number("", {0.001, 1e7}, ""), job::choice("", {"footprint"}, "")},
                   "The area of all the clusters, in place of intersite_m"),
       job::flag("wrap_around", "Surrounds one cluster with copies of itself, for the KPIs")
           .with_default("false"),
       job::number("hotspots_per_cell", {0.001, 1e5}, "A fraction is the chance of one more"),
       job::tables(
           "density", density_keys(),
           "For a region, or in place of hotspots_per_cell. Those of several kinds of land add up"),
       job::number("densification", {0.001, 1e5}, "Multiplies the hotspots, or a region's density")
           .with_default("1"),
       job::number("hotspot_radius_m", distance, "The reach of a hotspot"),
       job::flag("overlap", "Whether the hotspots of one cell may overlap").with_default("false"),
       job::number("min_site_distance_m", {0, 1e6}, "From a hotspot to any macro site")
           .with_default("0"),
       job::number("cell_radius_m", distance, "The reach of a station: single, sites or region"),
       job::whole_number("stations", {1, 2},
                         "Single: a second one stands two cell radii to the east")
           .with_default("1"),
       job::either("azimuth_deg",
                   {job::numbers("", {-360, 360}, ""), job::choice("", {"random"}, "")},
                   "Single: clockwise from north; by default they face east and west"),
       job::table("buildings", building_keys(), "Indoor: offices of 120 by 50 m"),
       sites_key(),
       region_key(),
       job::number("lat_deg", {-90, 90},
                   "Of the centre; by default that of the sites or the region"),
       job::number("lon_deg", {-180, 180}, "The longitude of the network's centre"),
       job::choice("earth", {"auto", "flat", "curved"},
                   "`auto` is curved when anything on the ground is over 25 km from the centre")
           .with_default("auto")},
      "Where the base stations are");
}

Topology read_topology(const job::Section& section, const Deployment& deployment,
                       std::optional<double> footprint_km2, const GroundReader& ground) {
  const Network& network = deployment.network;
  Topology topology;
  if (section.has("lat_deg") || section.has("lon_deg")) {
    topology.plane.emplace(section.number("lat_deg"), section.number_or("lon_deg", 0.0));
  }
  std::ranges::find(topology_kinds, section.text("kind"), &TopologyKind::name)
      ->read({section, network, deployment.sites.get(), footprint_km2, ground}, topology);
  if (network.spread.is_at_central_site) find_central_cells(section, topology);
  if (topology.radius_m > geo::sphere_radius_m) {
    section.fail("", fmt::format("the network reaches {:.0f} km from its centre; the limit is {}",
                                 topology.radius_m / 1000.0, core::mean_earth_radius_km));
  }
  return topology;
}

double Topology::farthest_terminal_m() const {
  const double around_buildings_m =
      buildings ? Buildings::length_m * (1.0 + 2.0 * buildings->outdoor_margin) : 0.0;
  return radius_m + 2.0 * cell_radius_m + around_buildings_m;
}

HeightRange Topology::station_heights(const Network& network) const {
  const auto* fixed = std::get_if<FixedStations>(&stations);
  if (fixed == nullptr) return HeightRange::of(network.bs.height_m);
  HeightRange heights;
  for (std::size_t i = 0; i < fixed->height_m.size(); ++i) {
    heights.add(fixed->floor_m[i] + fixed->height_m[i]);
  }
  return heights;
}

HeightRange Topology::user_heights(const Network& network) const {
  const double top_floor_m =
      buildings ? static_cast<double>(buildings->floors - 1) * Buildings::storey_m : 0.0;
  return {network.ue.height_m, top_floor_m + network.ue.height_m};
}

void choose_earth(const job::Section& section, double reach_m, Topology& topology) {
  const std::string earth = section.text("earth");
  topology.is_curved =
      earth == "auto" ? max(reach_m, topology.radius_m) > flat_earth_radius_m : earth == "curved";
}

BaseStation usual_station(const Network& network, Point place_m,
                          std::optional<double> azimuth_deg) {
  return {place_m, azimuth_deg, network.bs.height_m, network.downtilt_deg};
}

void set_fixed_stations(const std::vector<BaseStation>& sites, Topology& topology) {
  const auto column = [&](const auto& value_of) {
    std::vector<double> values(sites.size());
    std::ranges::transform(sites, values.begin(), value_of);
    return core::Numbers(std::move(values));
  };
  topology.stations =
      FixedStations{.x_m = column([](const BaseStation& site) { return site.place_m[0]; }),
                    .y_m = column([](const BaseStation& site) { return site.place_m[1]; }),
                    .floor_m = column(&BaseStation::floor_m),
                    .height_m = column(&BaseStation::height_m),
                    .azimuth_turns = column([](const BaseStation& site) {
                      return site.azimuth_deg ? core::wrap_deg(90.0 - *site.azimuth_deg) / 360.0
                                              : FixedStations::any_azimuth;
                    }),
                    .downtilt_deg = column(&BaseStation::downtilt_deg)};
  topology.station_count = topology.mean_station_count = static_cast<double>(sites.size());
  for (const BaseStation& site : sites) {
    topology.radius_m = max(topology.radius_m, std::hypot(site.place_m[0], site.place_m[1]));
  }
}

double read_stations_per_km2(const job::Section& topology, std::optional<double> own_per_km2) {
  double per_km2 = 0.0;
  for (const job::Section& land : topology.has("density") ? topology.tables("density")
                                                          : std::vector{topology.table("density")})
    per_km2 += (own_per_km2 ? *own_per_km2 : land.number("stations_per_km2")) *
               (land.number("ra_pct") / 100.0 * land.number("rb_pct") / 100.0);
  return per_km2;
}

void set_station_count(const job::Section& section, std::string_view key, double count,
                       Topology& topology) {
  if (count > max_stations) {
    section.fail(
        key, fmt::format("that makes {:.0f} stations; the limit is {:.0f}", count, max_stations));
  }
  topology.mean_station_count = count;
  topology.station_count = std::ceil(count);
}

}  // namespace guardband::scene
