#pragma once

#include <array>
#include <optional>

#include "scene/antenna.hpp"
#include "scene/selectivity.hpp"

namespace guardband::scene {

struct Receiver {
  double freq_mhz = 0.0;  ///< At which its antenna, and the path of unwanted emissions, are taken.
  Selectivity selectivity;
  Antenna antenna;
  /// At its input, behind the feeder and the filter. It is read only where something needs it.
  std::optional<double> noise_dbw_mhz{};
};

inline constexpr std::array<std::string_view, 4> noise_spellings{"noise_temp_k", "noise_figure_db",
                                                                 "noise_dbw_hz", "noise_dbm"};

/// One for each of those spellings.
[[nodiscard]] job::Keys noise_keys();
[[nodiscard]] bool has_noise(const job::Section& receiver);
/// For a receiver whose own `noise_figure_db` has another reference: whether it gives any other
/// key.
[[nodiscard]] bool has_noise_other_than_figure(const job::Section& receiver);
/// From any of those keys. `noise_dbm` is in this bandwidth, and is refused if there is none. If no
/// key is given, `usual_key` is reported as missing.
[[nodiscard]] double read_noise_dbw_mhz(const job::Section& receiver,
                                        std::optional<double> bandwidth_mhz,
                                        std::string_view usual_key);
/// The same for a receiver whose selectivity has been read.
void read_noise(const job::Section& table, Receiver& receiver,
                std::string_view usual_key = "noise_temp_k");

/// All the keys that a Receiver has but its band.
[[nodiscard]] job::Keys receiver_keys(std::string_view antenna_help);

}  // namespace guardband::scene
