#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "guardband/job/section.hpp"
#include "guardband/radio/spectrum/mask.hpp"

namespace guardband::scene {

/// The two things that reach a receiver from one transmitter.
enum class Signal { carrier, unwanted };

inline constexpr std::array signals{Signal::carrier, Signal::unwanted};

[[nodiscard]] constexpr std::string_view name_of(Signal signal) {
  return signal == Signal::carrier ? "carrier" : "unwanted";
}

/// A flat block of power.
struct Carrier {
  radio::Band band;
  double power_mw = 0.0;
};

/// All that a transmitter feeds its antenna, over frequency.
struct Emission {
  std::vector<Carrier> carriers{};    ///< The first is its channel.
  std::optional<radio::Mask> mask{};  ///< On either side of that channel.
  double tone_mw = 0.0;               ///< A narrow-band signal within the receiver's band.

  /// What its mask puts into a band.
  [[nodiscard]] double unwanted_mw(const radio::Band& band) const;
};

/// The width of that part of `band` which lies outside `other`; none if it is mere rounding.
[[nodiscard]] double outside_mhz(const radio::Band& band, const radio::Band& other);

/// Whether they share so much that what leaks between the rest counts for little.
[[nodiscard]] bool are_co_channel(const radio::Band& carrier, const radio::Band& receiver);

/// `power_dbm`, `power_dbw_mhz` and `power_dbw_hz`.
[[nodiscard]] job::Keys power_keys();
[[nodiscard]] bool has_power(const job::Section& transmitter);
/// From any of those keys. If none is given, `usual_key` is reported as missing.
[[nodiscard]] Carrier read_carrier(const job::Section& transmitter, const radio::Band& band,
                                   std::string_view usual_key);

/// `mask`, `spurious_dbm_mhz` and `aclr_db`.
[[nodiscard]] job::Keys unwanted_keys();
/// The same without their defaults, for a transmitter that need have no unwanted emissions.
[[nodiscard]] job::Keys optional_unwanted_keys();
/// A ratio gives a flat mask. It is taken of the power after `ohmic_loss_db`, which a mask ignores.
[[nodiscard]] radio::Mask read_unwanted(const job::Section& transmitter, const Carrier& channel,
                                        radio::Transmitter kind, double ohmic_loss_db = 0.0);
/// Nothing if the table has none of the keys. `spurious_dbm_mhz` alone holds at every offset.
[[nodiscard]] std::optional<radio::Mask> read_optional_unwanted(const job::Section& transmitter,
                                                                const Carrier& channel);
/// Has the summary say so if next to nothing of the emission falls in a receiver's band.
void name_missing_mask(const job::Section& transmitter, const Emission& emission,
                       const radio::Band& receiver_band);
[[nodiscard]] radio::Mask flat_mask(double dbm_mhz);

}  // namespace guardband::scene
