#include "studies/monte_carlo/spectrum_share.hpp"

namespace guardband::studies::monte_carlo {
namespace {

/// Each beam holds an equal slice of the channel. This is the share of it that lies in `band`.
double share_of_slice(const scene::Network& network, std::size_t beam, const radio::Band& band) {
  const double width_mhz = network.channel.width_mhz / static_cast<double>(network.users_per_bs);
  const radio::Band slice{network.channel.low_mhz() + (static_cast<double>(beam) + 0.5) * width_mhz,
                          width_mhz};
  const double share = radio::overlap_mhz(slice, band) / width_mhz;
  return share < 1e-9 ? 0.0 : min(share, 1.0);
}

double leak_ratio(std::optional<double> rejection_db) {
  return rejection_db ? core::from_db(-*rejection_db) : 0.0;
}

double outside_mhz(const radio::Band& band, const radio::Band& channel) {
  const double width_mhz = band.width_mhz - radio::overlap_mhz(band, channel);
  return width_mhz < 1e-9 ? 0.0 : width_mhz;
}

job::Keys unwanted_emission_keys() {
  return job::joined(
      radio::mask_keys(),
      {job::number("aclr_db", {0, 200},
                   "In place of a mask: the leak into a band as wide as the channel")});
}

/// What one terminal at full power radiates into the part of the band that is outside the channel.
double read_unwanted_mw(const job::Section& emission, const scene::Network& network,
                        scene::LinkDirection link, bool is_indoors, const radio::Band& band,
                        std::string& edition) {
  const job::Section section =
      link == scene::LinkDirection::uplink && emission.has("ue") ? emission.table("ue") : emission;
  const scene::Equipment& terminal = network.transmitter(link);
  if (section.has("aclr_db")) {
    return core::from_db(terminal.max_power_dbm - section.number("aclr_db") -
                         terminal.ohmic_loss_db) *
           outside_mhz(band, network.channel) / network.channel.width_mhz;
  }
  const radio::Transmitter transmitter = link == scene::LinkDirection::uplink
                                             ? radio::Transmitter::user
                                         : is_indoors ? radio::Transmitter::indoor_base_station
                                                      : radio::Transmitter::base_station;
  const radio::Mask mask =
      radio::read_mask(section, network.channel, transmitter, terminal.max_power_dbm);
  edition = mask.edition;
  // A mask gives radiated power, so no ohmic loss comes off it.
  return core::from_db(radio::unwanted_power_dbm(mask, network.channel, band));
}

}  // namespace

job::Key emission_key() {
  return job::table(
      "emission",
      job::joined(
          unwanted_emission_keys(),
          {job::choice("pattern", {"beamforming", "element"},
                       "How power outside the channel leaves or enters the array")
               .with_default("beamforming"),
           job::flag("unwanted", "Counts emissions outside the channel").with_default("true"),
           job::flag("in_band",
                     "Counts the channel's own power, in the victim's band or past its "
                     "selectivity")
               .with_default("true"),
           job::table("ue", unwanted_emission_keys(), "For users, where theirs differ")}),
      "What the network sends into a victim's band");
}

SpectrumShare share_into_victim(const job::Section& emission, const scene::Network& network,
                                scene::LinkDirection link, bool is_indoors,
                                const Receiving& victim) {
  SpectrumShare share{.beam_mw = std::vector<double>(network.users_per_bs)};
  if (emission.flag("in_band")) {
    const double conducted_dbm = link == scene::LinkDirection::downlink ? network.beam_power_dbm()
                                                                        : network.ue.max_power_dbm;
    const double beam_mw = core::from_db(conducted_dbm - network.transmitter(link).ohmic_loss_db);
    for (std::size_t beam = 0; beam < network.users_per_bs; ++beam) {
      const double inside = share_of_slice(network, beam, victim.band);
      share.beam_mw[beam] = beam_mw * (inside + (1.0 - inside) * leak_ratio(victim.acs_db));
    }
  }
  if (!emission.flag("unwanted") || outside_mhz(victim.band, network.channel) == 0.0) return share;

  const double unwanted_mw =
      read_unwanted_mw(emission, network, link, is_indoors, victim.band, share.mask_edition);
  if (!share.uses_beams()) share.unwanted_dbm = core::to_db(unwanted_mw);
  if (emission.text("pattern") == "element") {
    share.element_mw = unwanted_mw;
  } else if (link == scene::LinkDirection::downlink) {
    share.beam_mw.front() += unwanted_mw;  // Once, however many users the station has.
  } else {
    for (double& beam_mw : share.beam_mw) beam_mw += unwanted_mw;
  }
  return share;
}

SpectrumShare share_into_network(const job::Section& emission, const scene::Network& network,
                                 scene::LinkDirection link, const Sending& interferer) {
  const scene::Equipment& receiver = network.receiver(link);
  const double density_mw_mhz =
      core::from_db(interferer.power_dbm - receiver.ohmic_loss_db) / interferer.band.width_mhz;
  const double past_selectivity_mw =
      density_mw_mhz * outside_mhz(interferer.band, network.channel) * leak_ratio(receiver.acs_db);
  const bool is_unfocused = past_selectivity_mw > 0.0 && emission.text("pattern") == "element";

  SpectrumShare share{.element_mw = is_unfocused ? past_selectivity_mw : 0.0};
  for (std::size_t beam = 0; beam < network.users_per_bs; ++beam) {
    const double inside = share_of_slice(network, beam, interferer.band);
    share.beam_mw.push_back(density_mw_mhz * network.user_bandwidth_mhz *
                                (inside + (1.0 - inside) * leak_ratio(interferer.aclr_db)) +
                            (is_unfocused ? 0.0 : past_selectivity_mw));
  }
  return share;
}

}  // namespace guardband::studies::monte_carlo
