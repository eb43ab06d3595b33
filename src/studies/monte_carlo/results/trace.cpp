#include "studies/monte_carlo/results/trace.hpp"

#include <fmt/core.h>

#include "studies/monte_carlo/kernel/snapshots.hpp"

namespace guardband::studies::monte_carlo {
namespace {

using results::ColumnType;

}  // namespace

Trace trace_of(const Scenario& scenario, std::uint64_t snapshot) {
  Trace trace;
  engine::Partial unused;
  Recorder recorder(scenario, unused, false, nullptr, &trace);
  run_snapshots(scenario, {snapshot, snapshot + 1}, core::Kernel::scalar, recorder);
  return trace;
}

void Trace::add_link(const NeighbourLink& link) {
  if (links.size() == max_links) {
    throw core::InputError(
        fmt::format("this snapshot has more than {} links, the limit of a replay", max_links));
  }
  links.push_back(link);
}

void Trace::add_terminal(const PlacedTerminal& terminal) {
  if (terminals.size() < max_terminals) terminals.push_back(terminal);
}

results::Table replay_table(const Scenario& scenario, std::uint64_t snapshot) {
  const Trace trace = trace_of(scenario, snapshot);
  results::Table table("replay", {{"system", "", ColumnType::text},
                                  {"terminal", "", ColumnType::text},
                                  {"station", "", ColumnType::integer},
                                  {"user", "", ColumnType::integer},
                                  {"x_m", "m"},
                                  {"y_m", "m"},
                                  {"height_m", "m"},
                                  {"indoors", "", ColumnType::integer},
                                  {"user_distance_m", "m"},
                                  {"coupling_loss_db", "dB"},
                                  {"power_dbm", "dBm"},
                                  {"time_share_db", "dB"},
                                  {"pattern", "", ColumnType::text},
                                  {"gain_to_victim_dbi", "dBi"},
                                  {"elevation_deg", "deg"},
                                  {"distance_km", "km"},
                                  {"basic_loss_db", "dB"},
                                  {"atmosphere_loss_db", "dB"},
                                  {"clutter_loss_db", "dB"},
                                  {"building_loss_db", "dB"},
                                  {"other_loss_db", "dB"},
                                  {"victim_gain_dbi", "dBi"},
                                  {"interference_dbw", "dBW"},
                                  {"snapshot_total_dbw", "dBW"},
                                  {"freq_mhz", "MHz"},
                                  {"time_pct", "%"},
                                  {"system_x_m", "m"},
                                  {"system_y_m", "m"},
                                  {"name", "", ColumnType::text}});
  const double absent = std::nan("");
  const NamedSites& sites = scenario.named_sites;
  for (const Trace::NeighbourLink& link : trace.links) {
    const Neighbour& neighbour = scenario.neighbours[link.subject];
    const scene::LinkDirection direction =
        link.is_user ? scene::LinkDirection::uplink : scene::LinkDirection::downlink;
    const double time_share_db = neighbour.is_interferer
                                     ? 0.0
                                     : core::to_db(scenario.victims[link.subject].weight_of(
                                           scenario.network, direction, trace.drawn_link));
    const double interference_dbw = link.power_dbm - core::dbm_per_dbw + time_share_db +
                                    link.gain_dbi - total_db(link.loss) - link.other_losses_db +
                                    link.neighbour_gain_dbi;
    table.add_row(
        {neighbour.station.name,
         link.is_user ? "ue" : "bs",
         scenario.sites
             ? static_cast<double>(scenario.sites->rows[static_cast<std::size_t>(link.station)])
             : link.station,
         static_cast<double>(link.user),
         link.place_m[0],
         link.place_m[1],
         link.place_m[2],
         link.indoors,
         link.user_distance_m,
         scenario.network.needs_user_links() ? link.coupling_loss_db : absent,
         link.power_dbm,
         time_share_db,
         link.is_focused ? "beam" : "element",
         link.gain_dbi,
         link.elevation_deg,
         link.distance_m / 1000.0,
         link.loss.basic_db,
         link.loss.atmosphere_db,
         link.loss.clutter_db,
         link.loss.building_db,
         link.other_losses_db,
         link.neighbour_gain_dbi,
         interference_dbw,
         neighbour.is_interferer ? absent : trace.interference_dbw[link.subject],
         link.freq_mhz,
         link.time_pct,
         link.neighbour_point.x_m,
         link.neighbour_point.y_m,
         scenario.sites ? sites.names[sites.of_station[static_cast<std::size_t>(link.station)]]
                        : ""});
  }
  return table;
}

}  // namespace guardband::studies::monte_carlo
