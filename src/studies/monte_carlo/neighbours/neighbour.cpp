#include "studies/monte_carlo/neighbours/neighbour.hpp"

#include <fmt/core.h>

#include "studies/monte_carlo/neighbours/neighbour_paths.hpp"

namespace guardband::studies::monte_carlo {
namespace {

using scene::LinkDirection;

job::Keys common_neighbour_keys() {
  const job::Keys own{
      job::text("name", "Tells several apart; by default its kind"),
      job::choice("kind",
                  {"passive-sensor", "space-station", "earth-station", "fixed-service", "haps",
                   "radar", "altimeter", "radio-astronomy"},
                  "What it is; this sets defaults, and decides which path models draw a warning"),
      job::number("freq_mhz", {100, 1e6}, "The centre of its band"),
      job::number("bandwidth_mhz", {1e-6, 1e5}, "The width of its band"),
      job::choice("antenna_angles", {"rotated", "differences"},
                  "Whether the pattern turns with the antenna, or takes plain differences of "
                  "azimuth and elevation")
          .with_default("rotated"),
      scene::SignalPaths::key("Its own path, in place of [path]")};
  return job::joined(job::joined(own, scene::antenna_keys("Its antenna")), scene::motion_keys());
}

scene::RemoteStation read_station(const NeighbourOutline& outline) {
  const job::Section& table = outline.table;
  scene::RemoteStation station{
      .name = table.text(table.has("name") ? "name" : "kind"),
      .motion = outline.motion,
      .antenna = outline.victim != nullptr ? outline.victim->receiver.antenna
                                           : scene::read_antenna(table, table.number("freq_mhz")),
      .has_own_draws = outline.has_own_draws};
  station.takes_angle_differences =
      !station.gains.is_symmetric && table.text("antenna_angles") == "differences";

  const scene::Motion& motion = station.motion;
  const bool is_pointed = motion.pointing || motion.satellite_lon_deg || table.has("aim") ||
                          motion.kind == scene::Motion::Kind::scanner;
  if (station.antenna.is_directional && !is_pointed) {
    table.assume(
        fmt::format("the antenna of {} is aimed at the ground at the network's centre; give it "
                    "azimuth_deg and elevation_deg",
                    station.name));
  }
  return station;
}

scene::Emission read_interferer_emission(const job::Section& table) {
  const scene::Carrier channel = scene::read_carrier(
      table, {table.number("freq_mhz"), table.number("bandwidth_mhz")}, "power_dbw_hz");
  return {{channel}, scene::read_optional_unwanted(table, channel)};
}

Coupling read_coupling(const job::Section& job, const NeighbourOutline& outline,
                       const scene::Network& network, const scene::Topology& topology,
                       LinkDirection link) {
  if (outline.victim != nullptr) {
    return coupling_into_victim(job.table("emission"), network, link,
                                topology.buildings.has_value(),
                                outline.victim->receiver.selectivity);
  }
  const scene::Emission emission = read_interferer_emission(outline.table);
  scene::name_missing_mask(outline.table, emission, network.channel);
  scene::check_selectivity(job.table(link == LinkDirection::downlink ? "ue" : "bs"),
                           network.receiver(link).selectivity, emission.carriers.front().band);
  return coupling_into_network(job.table("emission"), network, link, emission);
}

std::vector<BeamPowers> powers_on(const scene::SignalPaths& paths, const Coupling& coupling) {
  if (paths.all().size() > 1) return {coupling.carrier, coupling.unwanted};
  BeamPowers both = coupling.carrier;
  both.add(coupling.unwanted);
  return {both};
}

}  // namespace

job::Keys neighbour_keys() {
  const job::Keys interferer_keys =
      job::joined(scene::power_keys(), scene::optional_unwanted_keys());
  return {job::tables("victim", job::joined(common_neighbour_keys(), victim_keys()),
                      "What the network may disturb"),
          job::tables("interferer", job::joined(common_neighbour_keys(), interferer_keys),
                      "What may disturb the network"),
          scene::SignalPaths::key("What lies between the network and its victims and interferers"),
          scene::Ground::terrain_key()};
}

Neighbour read_neighbour(const job::Section& job, const NeighbourOutline& outline,
                         const scene::Network& network, const scene::Topology& topology) {
  Neighbour neighbour{read_station(outline), outline.victim == nullptr};
  for (const LinkDirection link : network.directions()) {
    const Coupling& coupling = neighbour.couplings[static_cast<std::size_t>(link)] =
        read_coupling(job, outline, network, topology, link);
    if (coupling.carrier.is_none() && coupling.unwanted.is_none()) {
      outline.table.warn("freq_mhz",
                         "with these bands and settings no power passes to or from the network");
    }
  }
  read_neighbour_paths(job, outline, network, topology, neighbour);
  for (const LinkDirection link : network.directions()) {
    neighbour.powers_by_path[static_cast<std::size_t>(link)] =
        powers_on(neighbour.paths, neighbour.coupling(link));
  }
  return neighbour;
}

}  // namespace guardband::studies::monte_carlo
