#pragma once

// A radio altimeter as a receiver under each of the three limits of Rec. ITU-R M.2059-0.

#include <array>
#include <string_view>

#include "guardband/radio/receivers/m2059.hpp"
#include "scene/receiver.hpp"

namespace guardband::scene {

enum class AltimeterLimit { desensitisation, overload, false_altitude };

inline constexpr std::array altimeter_limits{
    AltimeterLimit::desensitisation, AltimeterLimit::overload, AltimeterLimit::false_altitude};

[[nodiscard]] std::string_view name_of(AltimeterLimit limit);

/// A pulsed altimeter has no limit on false altitudes.
[[nodiscard]] inline bool has_limit(const radio::Altimeter& altimeter, AltimeterLimit limit) {
  return !altimeter.is_pulsed || limit != AltimeterLimit::false_altitude;
}

/// The receiver's `feeder_loss_db`, or else the altimeter's cable.
[[nodiscard]] double read_altimeter_feeder_loss_db(const job::Section& receiver,
                                                   const radio::Altimeter& altimeter);

/// The keys of a receiver's table that the altimeter gives: its antenna, unless the job has another
/// pattern, and its feeder.
[[nodiscard]] job::Preset altimeter_antenna_preset(const job::Section& receiver,
                                                   const radio::Altimeter& altimeter);

struct LimitedReceiver {
  Receiver receiver;
  double limit_dbw = 0.0;  ///< On the power that it takes in.
};

/// `receiver` has the sweep as its band, and its noise. What comes back takes in what the limit
/// counts of a transmitter on this carrier, and its I/N is that in the IF.
[[nodiscard]] LimitedReceiver under_limit(AltimeterLimit limit, const radio::Altimeter& altimeter,
                                          Receiver receiver, const radio::Band& carrier);

/// Whether the receiver's `antenna` names another pattern than the altimeter's own.
[[nodiscard]] bool has_other_pattern(const job::Section& receiver);
/// For an altimeter that has such an antenna. Call it before its preset is applied.
void warn_of_replaced_beam(const job::Section& altimeter);

}  // namespace guardband::scene
