#include "studies/monte_carlo/neighbours/beam_powers.hpp"

#include "scene/antenna.hpp"

namespace guardband::studies::monte_carlo {
namespace {

using scene::LinkDirection;

/// Each beam holds an equal slice of the channel.
radio::Band slice_of(const scene::Network& network, std::size_t beam) {
  const double width_mhz = network.channel.width_mhz / static_cast<double>(network.users_per_bs);
  return {network.channel.low_mhz() + (static_cast<double>(beam) + 0.5) * width_mhz, width_mhz};
}

Coupling no_coupling(const scene::Network& network) {
  const BeamPowers none{std::vector<double>(network.users_per_bs)};
  return {none, none};
}

/// One terminal at full power. A mask gives radiated power, so no ohmic loss comes off it.
scene::Emission read_terminal_emission(const job::Section& emission, const scene::Network& network,
                                       LinkDirection link, bool is_indoors) {
  const job::Section section =
      link == LinkDirection::uplink && emission.has("ue") ? emission.table("ue") : emission;
  const scene::Equipment& terminal = network.transmitter(link);
  const scene::Carrier channel{network.channel, core::from_db(terminal.max_power_dbm)};
  const radio::Transmitter kind = link == LinkDirection::uplink ? radio::Transmitter::user
                                  : is_indoors ? radio::Transmitter::indoor_base_station
                                               : radio::Transmitter::base_station;
  return {{channel}, scene::read_unwanted(section, channel, kind, terminal.ohmic_loss_db)};
}

}  // namespace

void BeamPowers::add(const BeamPowers& other) {
  std::ranges::transform(beam_mw, other.beam_mw, beam_mw.begin(), std::plus());
  element_mw += other.element_mw;
}

job::Key emission_key() {
  return job::table(
      "emission",
      job::joined(
          scene::unwanted_keys(),
          {job::choice("pattern", {"beamforming", "element"},
                       "How power outside the channel leaves or enters the array")
               .with_default("beamforming"),
           job::flag("unwanted", "Counts emissions outside the channel").with_default("true"),
           job::flag("in_band",
                     "Counts the channel's own power, in the victim's band or past its "
                     "selectivity")
               .with_default("true"),
           job::table("ue", scene::unwanted_keys(), "For users, where theirs differ")}),
      "What the network sends into a victim's band");
}

Coupling coupling_into_victim(const job::Section& emission, const scene::Network& network,
                              LinkDirection link, bool is_indoors,
                              const scene::Selectivity& victim) {
  Coupling coupling = no_coupling(network);
  if (emission.flag("in_band")) {
    const double conducted_dbm =
        link == LinkDirection::downlink ? network.beam_power_dbm() : network.ue.max_power_dbm;
    const double beam_mw = core::from_db(conducted_dbm - network.transmitter(link).ohmic_loss_db);
    for (std::size_t beam = 0; beam < network.users_per_bs; ++beam) {
      coupling.carrier.beam_mw[beam] = victim.passed_mw({slice_of(network, beam), beam_mw});
    }
  }
  if (!emission.flag("unwanted") || scene::outside_mhz(victim.band, network.channel) == 0.0)
    return coupling;

  const scene::Emission terminal = read_terminal_emission(emission, network, link, is_indoors);
  const double unwanted_mw = scene::coupled_power(terminal, victim).unwanted_mw;
  coupling.mask_edition = terminal.mask.value().edition;
  if (coupling.carrier.is_none())
    coupling.unwanted_dbm = core::to_db(terminal.unwanted_mw(victim.band));

  if (!scene::is_beamformed(emission, "pattern", network.transmitter(link).array)) {
    coupling.unwanted.element_mw = unwanted_mw;
  } else if (link == LinkDirection::downlink) {
    coupling.unwanted.beam_mw.front() = unwanted_mw;  // Once, however many users the station has.
  } else {
    std::ranges::fill(coupling.unwanted.beam_mw, unwanted_mw);
  }
  return coupling;
}

Coupling coupling_into_network(const job::Section& emission, const scene::Network& network,
                               LinkDirection link, const scene::Emission& interferer) {
  const scene::Equipment& receiver = network.receiver(link);
  const scene::Carrier& carrier = interferer.carriers.front();
  const double past_antenna = core::from_db(-receiver.ohmic_loss_db);
  const double past_selectivity_mw = past_antenna * carrier.power_mw *
                                     receiver.selectivity.passed_outside_mhz(carrier.band) /
                                     carrier.band.width_mhz;
  const bool is_unfocused =
      past_selectivity_mw > 0.0 && !scene::is_beamformed(emission, "pattern", receiver.array);

  Coupling coupling = no_coupling(network);
  if (is_unfocused) coupling.carrier.element_mw = past_selectivity_mw;
  for (std::size_t beam = 0; beam < network.users_per_bs; ++beam) {
    // A link's resource blocks leave out the guard bands of its slice.
    const scene::Selectivity slice{slice_of(network, beam)};
    const scene::CoupledPower power = scene::coupled_power(interferer, slice);
    const double in_blocks = past_antenna * network.user_bandwidth_mhz / slice.band.width_mhz;
    coupling.carrier.beam_mw[beam] =
        in_blocks * power.carrier_mw + (is_unfocused ? 0.0 : past_selectivity_mw);
    coupling.unwanted.beam_mw[beam] = in_blocks * power.unwanted_mw;
  }
  if (interferer.mask) coupling.mask_edition = interferer.mask->edition;
  return coupling;
}

}  // namespace guardband::studies::monte_carlo
