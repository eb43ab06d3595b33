#include "studies/monte_carlo/neighbours/neighbour.hpp"

#include <fmt/core.h>

#include <algorithm>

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
                    outline.list_size > 0 ? "a listed victim with no pointing" : station.name));
  }
  return station;
}

scene::Emission read_interferer_emission(const job::Section& table) {
  const scene::Carrier channel = scene::read_carrier(
      table, {table.number("freq_mhz"), table.number("bandwidth_mhz")}, "power_dbw_hz");
  return {{channel}, scene::read_optional_unwanted(table, channel)};
}

/// One for each power that the network's transmitters on this channel have; or one into its
/// receivers.
std::vector<Coupling> read_couplings(const job::Section& job, const NeighbourOutline& outline,
                                     const scene::Deployment& deployment, std::size_t channel,
                                     bool is_indoors, LinkDirection link) {
  const scene::Network& network = deployment.channels[channel].network;
  if (outline.victim != nullptr) {
    const bool is_listed = deployment.sites && deployment.sites->has_own_channels;
    std::vector<Coupling> couplings;
    for (const double power_dbm : link == LinkDirection::downlink
                                      ? deployment.channels[channel].powers_dbm
                                      : std::vector{network.ue.max_power_dbm}) {
      couplings.push_back(coupling_into_victim(job.table("emission"),
                                               {network, link, power_dbm, is_indoors, is_listed},
                                               outline.victim->selectivities[channel]));
    }
    return couplings;
  }
  const scene::Emission emission = read_interferer_emission(outline.table);
  scene::name_missing_mask(outline.table, emission, network.channel);
  scene::check_selectivity(job.table(link == LinkDirection::downlink ? "ue" : "bs"),
                           network.receiver(link).selectivity, emission.carriers.front().band);
  return {coupling_into_network(job.table("emission"), network, link, emission)};
}

std::vector<BeamPowers> powers_on(const scene::SignalPaths& paths,
                                  const std::vector<Coupling>& by_power) {
  std::vector<BeamPowers> carrier;
  std::vector<BeamPowers> unwanted;
  for (const Coupling& coupling : by_power) {
    carrier.push_back(coupling.carrier);
    unwanted.push_back(coupling.unwanted);
    if (paths.all().size() == 1) carrier.back().add(coupling.unwanted);
  }
  if (paths.all().size() == 1) return {over_all_powers(carrier)};
  return {over_all_powers(carrier), over_all_powers(unwanted)};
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
                         const scene::Deployment& deployment, const scene::Topology& topology) {
  Neighbour neighbour{read_station(outline), outline.victim == nullptr};
  const std::vector<LinkDirection> directions = deployment.network.directions();
  std::array<bool, 2> passes{};
  for (std::size_t index = 0; index < deployment.channels.size(); ++index) {
    ChannelLink& channel = neighbour.channels.emplace_back();
    std::array<std::vector<Coupling>, 2> by_power;
    channel.is_idle = !deployment.network.has_kpis;
    for (const LinkDirection link : directions) {
      const auto way = static_cast<std::size_t>(link);
      by_power[way] =
          read_couplings(job, outline, deployment, index, topology.buildings.has_value(), link);
      const Coupling& coupling = channel.couplings[way] = by_power[way].front();
      if (coupling.carrier.is_none() && coupling.unwanted.is_none()) continue;
      passes[way] = true;
      channel.is_idle = false;
    }
    NeighbourOutline own = outline;
    // Defaults that depend on the frequency must not reach the resolved job.
    if (deployment.channels.size() > 1) own.path = outline.path.own_copy();
    read_channel_paths(job, own, deployment.channels[index].network, topology, channel);
    for (const LinkDirection link : directions) {
      const auto way = static_cast<std::size_t>(link);
      channel.powers_by_path[way] = powers_on(channel.paths, by_power[way]);
    }
  }
  neighbour.is_reached = std::ranges::all_of(
      directions, [&](LinkDirection link) { return passes[static_cast<std::size_t>(link)]; });
  if (outline.list_size > 0) return neighbour;
  if (!neighbour.is_reached)
    outline.table.warn("freq_mhz",
                       "with these bands and settings no power passes to or from the network");
  neighbour.terrain_notes = require_terrain(outline.motion, topology);
  return neighbour;
}

}  // namespace guardband::studies::monte_carlo
