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
scene::Emission read_terminal_emission(const job::Section& emission, const Sender& sender) {
  const bool is_user = sender.link == LinkDirection::uplink;
  const job::Section section = is_user && emission.has("ue") ? emission.table("ue") : emission;
  const scene::Carrier channel{sender.network.channel, core::from_db(sender.power_dbm)};
  if (sender.has_listed_channel && !section.has("mask") && !section.has("aclr_db") &&
      !radio::is_imt_2020_band(channel.band.centre_mhz)) {
    if (!section.has("spurious_dbm_mhz"))
      section.warn("",
                   "sites on other channels than a victim's are taken to leak nothing into its "
                   "band; give a mask or aclr_db");
    return {{channel}, scene::read_optional_unwanted(section, channel)};
  }
  const radio::Transmitter kind = is_user             ? radio::Transmitter::user
                                  : sender.is_indoors ? radio::Transmitter::indoor_base_station
                                                      : radio::Transmitter::base_station;
  return {{channel},
          scene::read_unwanted(section, channel, kind,
                               sender.network.transmitter(sender.link).ohmic_loss_db)};
}

}  // namespace

void BeamPowers::add(const BeamPowers& other) {
  std::ranges::transform(beam_mw, other.beam_mw, beam_mw.begin(), std::plus());
  element_mw += other.element_mw;
}

BeamPowers over_all_powers(const std::vector<BeamPowers>& by_power) {
  BeamPowers all = by_power.front();
  if (by_power.size() == 1) return all;
  const auto shares = [&](double& greatest_mw, const auto& power_of) {
    std::vector<double> found(by_power.size());
    std::ranges::transform(by_power, found.begin(), power_of);
    greatest_mw = std::ranges::max(found);
    for (double& share : found) share = greatest_mw > 0.0 ? share / greatest_mw : 0.0;
    return core::Numbers(std::move(found));
  };
  for (std::size_t beam = 0; beam < all.beam_mw.size(); ++beam)
    all.beam_shares.push_back(
        shares(all.beam_mw[beam], [beam](const BeamPowers& one) { return one.beam_mw[beam]; }));
  all.element_shares = shares(all.element_mw, &BeamPowers::element_mw);
  return all;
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

Coupling coupling_into_victim(const job::Section& emission, const Sender& sender,
                              const scene::Selectivity& victim) {
  const scene::Network& network = sender.network;
  const LinkDirection link = sender.link;
  Coupling coupling = no_coupling(network);
  if (emission.flag("in_band")) {
    const double conducted_dbm = link == LinkDirection::downlink
                                     ? network.beam_power_dbm(sender.power_dbm)
                                     : sender.power_dbm;
    const double beam_mw = core::from_db(conducted_dbm - network.transmitter(link).ohmic_loss_db);
    for (std::size_t beam = 0; beam < network.users_per_bs; ++beam) {
      coupling.carrier.beam_mw[beam] = victim.passed_mw({slice_of(network, beam), beam_mw});
    }
  }
  if (!emission.flag("unwanted") || scene::outside_mhz(victim.band, network.channel) == 0.0)
    return coupling;

  const scene::Emission terminal = read_terminal_emission(emission, sender);
  if (!terminal.mask) return coupling;
  const double unwanted_mw = scene::coupled_power(terminal, victim).unwanted_mw;
  coupling.mask_edition = terminal.mask->edition;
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
