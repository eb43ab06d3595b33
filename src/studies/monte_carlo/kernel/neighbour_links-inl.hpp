// A block of transmitters into one receiver, and one transmitter into a block of receivers.

#if defined(GUARDBAND_MONTE_CARLO_NEIGHBOUR_LINKS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_NEIGHBOUR_LINKS_INL_HPP
#undef GUARDBAND_MONTE_CARLO_NEIGHBOUR_LINKS_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_NEIGHBOUR_LINKS_INL_HPP
#endif

#include "studies/monte_carlo/kernel/beam_exchange-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

/// One neighbour in the snapshot in hand, while the network is in one direction.
struct Encounter {
  std::size_t subject;
  const Neighbour& neighbour;
  const ChannelLink& channel;
  const scene::Pose& pose;
  scene::LinkDirection link;
  const core::Numbers& cuts_db;
};

/// What the stations of this block, or their users, put into a victim, in mW. Each station's
/// part is added to `by_station_mw`, unless that is null.
template <class Real>
double power_into_victim_mw(const Encounter& victim, std::size_t user_count, bool keeps_kpis,
                            BeamExchange<Real>& beams, Column<Real>* by_station_mw) {
  const bool is_user = victim.link == scene::LinkDirection::uplink;
  const std::vector<scene::InterferencePath>& paths = victim.channel.paths.all();
  if (victim.channel.is_idle) return 0.0;
  double sum_mw = 0.0;
  for (std::size_t index = 0; index < paths.size(); ++index) {
    const BeamPowers& powers = victim.channel.powers(victim.link)[index];
    const bool has_shares = !powers.beam_shares.empty();
    for (std::uint32_t k = 0; k < user_count; ++k) {
      const bool has_own_path = is_user || k == 0;
      const Exchange exchange{victim.subject,
                              victim.neighbour,
                              paths[index],
                              is_user,
                              k,
                              powers.beam_mw[k],
                              has_own_path ? powers.element_mw : 0.0,
                              has_shares ? &powers.beam_shares[k] : nullptr,
                              has_shares ? &powers.element_shares : nullptr,
                              victim.cuts_db.size() > 0 ? &victim.cuts_db : nullptr};
      if (has_own_path) beams.trace_paths(exchange, victim.pose);
      if (exchange.beam_mw > 0.0 || exchange.element_mw > 0.0) {
        sum_mw += beams.find_powers(exchange);
        if (by_station_mw != nullptr) beams.add_powers_to(*by_station_mw);
      }
      if (keeps_kpis && index == 0) beams.record_kpis(exchange, !powers.is_unfocused());
    }
  }
  return sum_mw;
}

/// Adds what an interferer puts into each link of this block to the users' `outside_mw`.
template <class Real>
void receive_from_interferer(const Encounter& interferer, std::vector<Users<Real>>& users,
                             BeamExchange<Real>& beams) {
  const bool is_user = interferer.link == scene::LinkDirection::downlink;
  const std::vector<scene::InterferencePath>& paths = interferer.channel.paths.all();
  for (std::size_t index = 0; index < paths.size(); ++index) {
    const BeamPowers& powers = interferer.channel.powers(interferer.link)[index];
    for (std::uint32_t k = 0; k < users.size(); ++k) {
      const Exchange exchange{interferer.subject, interferer.neighbour, paths[index], is_user, k,
                              powers.beam_mw[k],  powers.element_mw};
      if (is_user || k == 0) beams.trace_paths(exchange, interferer.pose);
      beams.find_powers(exchange);
      beams.add_powers_to(users[k].outside_mw);
      if (index == 0) beams.record_kpis(exchange, !powers.is_unfocused());
    }
  }
}

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
