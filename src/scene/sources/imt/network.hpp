#pragma once

#include <optional>

#include "guardband/job/section.hpp"
#include "guardband/radio/antenna/m2101.hpp"
#include "guardband/radio/propagation/link_model.hpp"
#include "guardband/radio/spectrum/mask.hpp"

namespace guardband::scene {

enum class LinkDirection { downlink, uplink };

/// What base stations and users both have.
struct Equipment {
  double height_m = 0.0;
  double max_power_dbm = 0.0;  ///< Conducted, over all of a station's beams.
  double ohmic_loss_db = 0.0;
  double body_loss_db = 0.0;
  double noise_dbm = 0.0;  ///< In one user's resource blocks.
  std::optional<double> acs_db;
  radio::Array array;
};

/// Where a station's users are.
struct UserSpread {
  enum class Distance { rayleigh, uniform, uniform_area, hexagon };

  static constexpr double bearing_sigma_deg = 30.0;

  Distance distance = Distance::rayleigh;
  double min_distance_m = 0.0;
  bool is_bearing_normal = true;
  double half_angle_deg = 60.0;
  double indoor_share = 0.0;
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
  std::string link_model_edition;
  bool has_shadowing = true;
  double indoor_user_loss_db = 0.0;

  Equipment bs;
  Equipment ue;
  double downtilt_deg = 0.0;
  UserSpread spread;
  PowerControl power_control;
  ThroughputModel downlink_throughput;
  ThroughputModel uplink_throughput;

  [[nodiscard]] double share_of(LinkDirection link) const {
    return link == LinkDirection::downlink ? downlink_share : 1.0 - downlink_share;
  }
  /// How much a direction counts at a victim, in a snapshot that drew `drawn`.
  [[nodiscard]] double weight_of(LinkDirection link, LinkDirection drawn) const {
    if (averages_links) return share_of(link);
    return link == drawn ? 1.0 : 0.0;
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
  [[nodiscard]] double beam_power_dbm() const {
    return bs.max_power_dbm - core::to_db(static_cast<double>(users_per_bs));
  }
};

/// [network], [bs] and [ue].
[[nodiscard]] job::Keys network_keys();

/// A job with interferers has KPIs whatever it says.
[[nodiscard]] Network read_network(const job::Section& job);

}  // namespace guardband::scene
