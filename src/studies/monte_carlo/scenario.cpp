#include "studies/monte_carlo/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "scene/presets/networks.hpp"
#include "studies/monte_carlo/neighbours/listed_victims.hpp"

namespace guardband::studies::monte_carlo {
namespace {

void check_users(const job::Section& job, const scene::Network& network,
                 const scene::Topology& topology) {
  const double users = topology.station_count * static_cast<double>(network.users_per_bs);
  if (network.has_kpis && users > Scenario::max_users_with_kpis) {
    job.table("network").fail(
        "kpis",
        fmt::format(
            "the network has up to {:.0f} users; with KPIs or interferers the limit is {:.0f}",
            users, Scenario::max_users_with_kpis));
  }
  if (!topology.buildings && network.spread.min_distance_m >= topology.cell_radius_m) {
    job.table("ue").fail("min_distance_m", fmt::format("must be under the cell's radius of {:g} m",
                                                       topology.cell_radius_m));
  }
}

/// A path's defaults depend on what is at its end, so neighbours that share [path] each get a copy.
job::Section path_table(const job::Section& job, const job::Section& neighbour,
                        std::size_t neighbour_count) {
  if (neighbour.has("path")) return neighbour.table("path");
  return neighbour_count > 1 ? job.table("path").own_copy() : job.table("path");
}

/// A [victim] that has a list, and where its rows are among the neighbours.
struct VictimList {
  job::Section table;
  std::size_t first;
  std::size_t size;
};

struct NeighbourOutlines {
  std::vector<NeighbourOutline> all;  ///< The victims, then the interferers.
  std::size_t victim_count = 0;
  std::vector<VictimList> lists;
};

NeighbourOutlines list_neighbours(const job::Section& job) {
  std::vector<job::Section> tables = job.tables("victim");
  const std::size_t victim_table_count = tables.size();
  for (const job::Section& interferer : job.tables("interferer")) tables.push_back(interferer);
  if (tables.size() > Scenario::max_neighbours) {
    tables.back().fail("", fmt::format("the job has {} victims and interferers; the limit is {}",
                                       tables.size(), Scenario::max_neighbours));
  }
  NeighbourOutlines outlines;
  std::size_t room = Scenario::max_listed_victims;
  for (std::size_t i = 0; i < tables.size(); ++i) {
    const job::Section& table = tables[i];
    if (i < victim_table_count && table.has("list")) {
      const std::vector<job::Section> rows = listed_victim_tables(job, table, room);
      room -= rows.size();
      outlines.lists.push_back({table, outlines.all.size(), rows.size()});
      for (const job::Section& row : rows)
        outlines.all.push_back(
            {row, path_table(job, row, tables.size() + rows.size()), rows.size()});
    } else {
      outlines.all.push_back({table, path_table(job, table, tables.size())});
    }
    if (i < victim_table_count) outlines.victim_count = outlines.all.size();
  }
  return outlines;
}

/// That of the first path that has terrain, or else that of the first path.
scene::Ground read_network_ground(const job::Section& job,
                                  const std::vector<NeighbourOutline>& outlines) {
  const auto with_terrain = std::ranges::find_if(
      outlines, [](const NeighbourOutline& outline) { return outline.path.has("terrain"); });
  const job::Section path = with_terrain != outlines.end() ? with_terrain->path
                            : outlines.empty()             ? job.table("path")
                                                           : outlines.front().path;
  return {job, path, false};
}

/// The Earth is flat or curved by where the neighbours are.
void place_neighbours(const job::Section& job, std::vector<NeighbourOutline>& outlines,
                      scene::Topology& topology) {
  double reach_m = 0.0;
  for (NeighbourOutline& outline : outlines) {
    scene::Motion& motion = outline.motion = scene::read_motion(outline.table, topology);
    // Without a place on the Earth, terrain is a key that a model with no profiles has no use for.
    const bool is_level =
        !topology.plane && !scene::InterferencePath::has_profiles(outline.path, "");
    scene::stand_on(
        is_level ? scene::Ground(outline.path, false)
                 : scene::InterferencePath::read_ground(job, outline.path, "", motion.remote()),
        outline.table, topology, motion);
    reach_m = max(reach_m, motion.reach_m());
  }
  scene::choose_earth(job.table("topology"), reach_m, topology);
}

}  // namespace

job::Keys scenario_keys() {
  job::Keys keys{
      job::whole_number("seed", {0, 9e18}, "The seed of all random numbers").with_default("1")};
  keys = job::joined(keys, scene::network_keys());
  keys = job::joined(keys, {scene::topology_key(), emission_key(), mitigation_key()});
  return job::joined(keys, neighbour_keys());
}

Scenario read_scenario(const job::Section& job) {
  scene::apply_network_preset(job);
  if (!job.table("network").flag("kpis")) {
    job.require_any(
        {"victim", "interferer"},
        "there is nothing to study: add a [victim] or an [interferer], or set network.kpis");
  }
  NeighbourOutlines listed = list_neighbours(job);
  std::vector<NeighbourOutline>& outlines = listed.all;
  std::optional<scene::Ground> known_ground;
  const scene::GroundReader ground = [&]() -> const scene::Ground& {
    return known_ground ? *known_ground : known_ground.emplace(read_network_ground(job, outlines));
  };
  Scenario scenario{scene::read_deployment(job, ground),
                    static_cast<std::uint64_t>(job.whole_number("seed"))};

  std::optional<double> footprint_km2;
  for (std::size_t i = 0; i < listed.victim_count; ++i) {
    const job::Section& victim = outlines[i].table;
    scenario.victims.push_back(read_victim(job, victim, scenario));
    if (!footprint_km2) footprint_km2 = victim.optional_number("footprint_km2");
  }
  scenario.topology = scene::read_topology(job.table("topology"), scenario, footprint_km2, ground);
  check_users(job, scenario.network, scenario.topology);
  if (scenario.network.link_model.rural && scenario.network.needs_user_links()) {
    radio::check_rural_distance(job.table("network").table("path_loss"), "model",
                                scenario.topology.cell_radius_m, false);
  }
  place_neighbours(job, outlines, scenario.topology);

  std::set<std::string> names{"network"};
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    // Victims are judged one by one, so they may share their draws with each other and with the
    // first interferer. Adding one then changes no other.
    if (i < scenario.victims.size()) outlines[i].victim = &scenario.victims[i];
    outlines[i].has_own_draws = i > scenario.victims.size();
    scenario.neighbours.push_back(read_neighbour(job, outlines[i], scenario, scenario.topology));
    if (!names.insert(scenario.name_of(i)).second) {
      outlines[i].table.fail(
          "name", fmt::format("\"{}\" is taken; give it a name of its own", scenario.name_of(i)));
    }
  }
  for (const auto& [table, first, size] : listed.lists) {
    const std::span rows = std::span(scenario.neighbours).subspan(first, size);
    for (Neighbour& row : rows) row.list_name = table.text(table.has("name") ? "name" : "kind");
    check_listed_victims(table, scenario.topology, rows);
  }
  if (scenario.sites) scenario.named_sites = NamedSites::of(*scenario.sites);
  scenario.cuts_db = read_cuts_db(job, scenario.named_sites);
  if (job.has("mitigation") && scenario.network.has_kpis)
    job.warn("mitigation", "it leaves the network's own SINR and throughput as they were");
  return scenario;
}

}  // namespace guardband::studies::monte_carlo
