#include "studies/monte_carlo/scenario.hpp"

#include <fmt/core.h>

#include <set>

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

}  // namespace

job::Keys scenario_keys() {
  job::Keys keys{job::whole_number("seed", {0, 9e18}, "Of all random numbers").with_default("1")};
  keys = job::joined(keys, scene::network_keys());
  keys = job::joined(keys, {scene::topology_key(), emission_key()});
  return job::joined(keys, other_system_keys());
}

Scenario read_scenario(const job::Section& job) {
  Scenario scenario{.seed = static_cast<std::uint64_t>(job.whole_number("seed")),
                    .network = scene::read_network(job)};
  std::vector<job::Section> sections = job.tables("victim");
  scenario.victim_count = sections.size();
  std::optional<double> footprint_km2;
  std::vector<std::optional<double>> own_limits_dbw;
  for (const job::Section& victim : sections) {
    own_limits_dbw.push_back(apply_presets(victim, scenario.network));
    if (!footprint_km2 && victim.has("footprint_km2"))
      footprint_km2 = victim.number("footprint_km2");
  }
  for (const job::Section& interferer : job.tables("interferer")) sections.push_back(interferer);
  if (sections.empty() && !scenario.network.has_kpis) {
    job.fail("",
             "there is nothing to study: add a [victim] or an [interferer], or set network.kpis");
  }
  if (sections.size() > Scenario::max_other_systems) {
    sections.back().fail("", fmt::format("the job has {} victims and interferers; the limit is {}",
                                         sections.size(), Scenario::max_other_systems));
  }

  scene::Topology& topology = scenario.topology;
  topology = scene::read_topology(job.table("topology"), scenario.network, footprint_km2);
  check_users(job, scenario.network, topology);
  std::vector<Placing> placings;
  double reach_m = 0.0;
  for (const job::Section& section : sections) {
    placings.push_back(read_placing(section, topology));
    reach_m = max(reach_m, placings.back().reach_m());
  }
  scene::choose_earth(job.table("topology"), reach_m, topology);

  std::set<std::string> names{"network"};
  for (std::size_t i = 0; i < sections.size(); ++i) {
    scenario.systems.push_back(read_other_system(job, sections[i], i >= scenario.victim_count,
                                                 scenario.network, topology, placings[i]));
    if (i < scenario.victim_count) scenario.systems.back().own_limit_dbw = own_limits_dbw[i];
    const std::string& name = scenario.systems.back().name;
    if (!names.insert(name).second) {
      sections[i].fail("name", fmt::format("\"{}\" is taken; give it a name of its own", name));
    }
  }
  return scenario;
}

}  // namespace guardband::studies::monte_carlo
