#pragma once

#include <functional>
#include <optional>

#include "guardband/job/section.hpp"
#include "guardband/radio/antenna/m2101.hpp"
#include "guardband/radio/propagation/link_model.hpp"
#include "guardband/radio/propagation/tvro.hpp"
#include "guardband/radio/spectrum/mask.hpp"
#include "scene/paths/ground.hpp"
#include "scene/selectivity.hpp"
#include "scene/sources/user_spread.hpp"

namespace guardband::scene {

enum class LinkDirection { downlink, uplink };

/// What base stations and users both have.
struct Equipment {
  double height_m = 0.0;
  double max_power_dbm = 0.0;  ///< Conducted, over all of a station's beams.
  double ohmic_loss_db = 0.0;
  double body_loss_db = 0.0;
  double noise_dbm = 0.0;   ///< In one user's resource blocks.
  Selectivity selectivity;  ///< Only what lies outside the channel counts.
  radio::Array array;
};

/// The power of a user is base + alpha * coupling loss, between the floor and its maximum.
struct PowerControl {
  double base_dbm = 0.0;
  double alpha = 0.0;
  double floor_dbm = 0.0;
};

/// The truncated Shannon bound of 3GPP TR 36.942, Annex A.1.
struct ThroughputModel {
  double attenuation = 0.0;
  double min_sinr_db = 0.0;
  double max_sinr_db = 0.0;
};

struct Network {
  double downlink_share = 1.0;
  /// In TDD, whether the victim sees the two directions averaged, or one of them in each snapshot.
  bool averages_links = true;
  radio::Band channel;
  double load = 1.0;
  std::size_t users_per_bs = 1;
  double user_bandwidth_mhz = 0.0;
  bool has_kpis = false;

  radio::LinkModel link_model;
  std::optional<radio::TvroMastLaw> tvro_links;  ///< Adds to `link_model`, which is free space.
  std::string link_model_edition;
  bool has_shadowing = true;
  double indoor_user_loss_db = 0.0;

  Equipment bs;
  Equipment ue;
  double downtilt_deg = 0.0;
  std::optional<double> bs_height_amsl_m;  ///< If the job gives that, for sites on terrain.
  UserSpread spread;
  PowerControl power_control;
  ThroughputModel downlink_throughput;
  ThroughputModel uplink_throughput;

  /// Those that are ever in use.
  [[nodiscard]] std::vector<LinkDirection> directions() const {
    std::vector<LinkDirection> in_use;
    if (downlink_share > 0.0) in_use.push_back(LinkDirection::downlink);
    if (downlink_share < 1.0) in_use.push_back(LinkDirection::uplink);
    return in_use;
  }
  [[nodiscard]] double share_of(LinkDirection link) const {
    return link == LinkDirection::downlink ? downlink_share : 1.0 - downlink_share;
  }
  [[nodiscard]] const Equipment& transmitter(LinkDirection link) const {
    return link == LinkDirection::downlink ? bs : ue;
  }
  [[nodiscard]] const Equipment& receiver(LinkDirection link) const {
    return link == LinkDirection::downlink ? ue : bs;
  }
  /// Whether the links between stations and users play any part.
  [[nodiscard]] bool needs_user_links() const { return has_kpis || downlink_share < 1.0; }
  [[nodiscard]] double terminal_losses_db() const {
    return bs.ohmic_loss_db + ue.ohmic_loss_db + ue.body_loss_db;
  }
  /// Of a station that conducts this much in all.
  [[nodiscard]] double beam_power_dbm(double station_dbm) const {
    return station_dbm - core::to_db(static_cast<double>(users_per_bs));
  }
};

/// [network], [bs] and [ue].
[[nodiscard]] job::Keys network_keys();

/// `section` is [network]. A job with interferers has KPIs whatever it says. Real sites each stand
/// on their own ground, and the height of `first_site` is then the network's usual one.
[[nodiscard]] Network read_network(const job::Section& job, const job::Section& section,
                                   const GroundReader& ground,
                                   std::optional<geo::LatLon> first_site);

}  // namespace guardband::scene
