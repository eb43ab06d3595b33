#pragma once

#include <array>
#include <string>
#include <string_view>

namespace guardband::studies::monte_carlo {

enum class Quantity {
  interference,
  inr,
  pfd,
  sinr,
  snr,
  throughput,
  tx_power,
  path_loss,
  coupling_loss,
  bs_gain,
  ue_gain,
  gain_to_victim,
  victim_gain,
  victim_path_loss,
  interfered_sinr,
  interfered_throughput,
  throughput_loss,
  pfd_0dbi
};

struct QuantityInfo {
  Quantity quantity;
  std::string_view name;
  std::string_view unit;
  bool involves_neighbour;
};

/// In the order of the enumeration, which is that of the exports.
inline constexpr std::array quantities{
    QuantityInfo{Quantity::interference, "interference_dbw", "dBW", true},
    QuantityInfo{Quantity::inr, "inr_db", "dB", true},
    QuantityInfo{Quantity::pfd, "pfd_dbw_m2", "dBW/m2", true},
    QuantityInfo{Quantity::sinr, "sinr_db", "dB", false},
    QuantityInfo{Quantity::snr, "snr_db", "dB", false},
    QuantityInfo{Quantity::throughput, "throughput_bps_hz", "bit/s/Hz", false},
    QuantityInfo{Quantity::tx_power, "tx_power_dbm", "dBm", false},
    QuantityInfo{Quantity::path_loss, "path_loss_db", "dB", false},
    QuantityInfo{Quantity::coupling_loss, "coupling_loss_db", "dB", false},
    QuantityInfo{Quantity::bs_gain, "bs_gain_dbi", "dBi", false},
    QuantityInfo{Quantity::ue_gain, "ue_gain_dbi", "dBi", false},
    QuantityInfo{Quantity::gain_to_victim, "gain_to_victim_dbi", "dBi", true},
    QuantityInfo{Quantity::victim_gain, "victim_gain_dbi", "dBi", true},
    QuantityInfo{Quantity::victim_path_loss, "victim_path_loss_db", "dB", true},
    QuantityInfo{Quantity::interfered_sinr, "interfered_sinr_db", "dB", true},
    QuantityInfo{Quantity::interfered_throughput, "interfered_throughput_bps_hz", "bit/s/Hz", true},
    QuantityInfo{Quantity::throughput_loss, "throughput_loss_pct", "%", true},
    QuantityInfo{Quantity::pfd_0dbi, "pfd_0dbi_dbw_m2", "dBW/m2", true},
};

[[nodiscard]] constexpr const QuantityInfo& info_of(Quantity quantity) {
  return quantities[static_cast<std::size_t>(quantity)];
}

}  // namespace guardband::studies::monte_carlo
