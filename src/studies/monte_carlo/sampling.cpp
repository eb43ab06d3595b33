#include "studies/monte_carlo/sampling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

#include "guardband/core/provenance.hpp"

namespace guardband::studies::monte_carlo {
namespace {

bool has_one_weather(const Neighbour& neighbour) {
  return neighbour.path().time().kind == scene::PathTime::Kind::snapshot;
}

/// Why every snapshot must be a plain one of the job's own network; or nothing.
std::string need_for_plain_snapshots(const job::Section& job, const Scenario& scenario) {
  if (scenario.network.has_kpis)
    return "KPIs and interferers need plain snapshots of the whole network";
  if (job.flag("keep_samples")) return "keep_samples needs plain snapshots";
  if (job.has("find_remedy") && job.flag("find_remedy")) return "find_remedy needs plain snapshots";
  return "";
}

/// Why the powers that the stations put into a victim are not independent and alike; or nothing.
std::string cause_of_dependence(const Scenario& scenario) {
  if (std::holds_alternative<scene::FixedStations>(scenario.topology.stations))
    return "the stations have fixed places, so they are not alike; it needs hotspots or a region";
  const auto* hotspots = std::get_if<scene::Hotspots>(&scenario.topology.stations);
  if (hotspots != nullptr && !hotspots->may_overlap)
    return "hotspots that are kept apart are not independent; set topology.overlap = true";
  const double downlink_share = scenario.network.downlink_share;
  for (std::size_t i = 0; i < scenario.victims.size(); ++i) {
    const std::string all =
        fmt::format("so the stations are not independent at {}", scenario.name_of(i));
    if (scenario.neighbours[i].station.motion.varies())
      return "a victim's place or pointing is drawn once for a snapshot, " + all;
    if (has_one_weather(scenario.neighbours[i]))
      return "all paths share one weather, " + all + "; give path.time_pct a number";
    if (!scenario.victims[i].sees_mean && downlink_share > 0.0 && downlink_share < 1.0)
      return "all share one direction of TDD in a snapshot, " + all;
  }
  return "";
}

double variance_of_fraction(double count) {
  const double chance = count - std::floor(count);
  return chance * (1.0 - chance);
}

void thin_network(const job::Section& job, Scenario& scenario) {
  for (const std::string& cause :
       {need_for_plain_snapshots(job, scenario), cause_of_dependence(scenario)}) {
    if (!cause.empty()) job.fail("method", "convolution cannot be used here: " + cause);
  }
  constexpr std::size_t region_stations_per_unit = 64;
  scene::Topology& topology = scenario.topology;
  auto* hotspots = std::get_if<scene::Hotspots>(&topology.stations);
  const std::size_t per_unit =
      hotspots != nullptr ? hotspots->cell_x_m.size() : region_stations_per_unit;
  const auto thin_count = static_cast<double>(Thinning::units_drawn * per_unit);
  if (topology.mean_station_count <= thin_count)
    return job.inform(fmt::format(
        "A network of up to {} stations is run as it is, with no convolution", thin_count));

  scenario.thinning = {per_unit, topology.mean_station_count / static_cast<double>(per_unit)};
  topology.station_count = thin_count;
  if (hotspots != nullptr) {
    // Twice the variance, as some cells count for more than others.
    scenario.thinning->count_spread =
        std::sqrt(2.0 * variance_of_fraction(hotspots->per_cell) / static_cast<double>(per_unit));
    hotspots->per_cell = Thinning::units_drawn;
  } else {
    scenario.thinning->count_spread = std::sqrt(variance_of_fraction(topology.mean_station_count)) /
                                      static_cast<double>(per_unit);
    std::get<scene::RegionStations>(topology.stations).thin_to(thin_count);
  }
}

void stratify_time(const job::Section& job, Scenario& scenario) {
  // Each stratum of each victim has a histogram on every thread.
  constexpr std::size_t max_victims = 100;
  if (std::ranges::none_of(scenario.neighbours, has_one_weather)) return;
  std::string obstacle = need_for_plain_snapshots(job, scenario);
  if (scenario.victims.size() > max_victims)
    obstacle = fmt::format("there are over {} victims", max_victims);
  const bool is_asked = job.has("stratify_time");
  if (is_asked && !job.flag("stratify_time")) return;
  if (is_asked && !obstacle.empty()) job.fail("stratify_time", obstacle);
  if (!obstacle.empty()) return;
  std::ignore = job.flag_or("stratify_time", true);  // So that the resolved job states it.
  for (Neighbour& neighbour : scenario.neighbours)
    neighbour.station.is_time_stratified = has_one_weather(neighbour);
}

}  // namespace

job::Keys sampling_keys() {
  return {
      job::choice("method", {"direct", "convolution"},
                  "`convolution` runs a thin copy of a dense network, and adds up many of those. "
                  "By default it is `direct`"),
      job::flag("stratify_time",
                "With time_pct = \"snapshot\": whether rare weather gets more snapshots, which "
                "count for less. By default it does, where the job allows")};
}

void choose_sampling(const job::Section& job, Scenario& scenario) {
  if (job.has("method") && job.text("method") == "convolution") thin_network(job, scenario);
  stratify_time(job, scenario);
}

std::string thin_run_key(const job::Section& job, const Scenario& scenario) {
  std::vector<std::string_view> density_keys{"topology.densification",
                                             "topology.hotspots_per_cell"};
  // In a region it also weighs the polygons against each other.
  if (std::holds_alternative<scene::Hotspots>(scenario.topology.stations))
    density_keys.emplace_back("topology.density");
  return core::sha256_hex(job.contents(density_keys));
}

}  // namespace guardband::studies::monte_carlo
