#pragma once

#include <string>
#include <vector>

#include "scene/criterion.hpp"
#include "scene/motion/attitude.hpp"
#include "scene/presets/altimeter_limits.hpp"

namespace guardband::studies::altimeter {

/// The altimeter as a receiver.
struct Aircraft {
  radio::Altimeter altimeter;
  scene::Receiver receiver;  ///< With the sweep as its band, and before any limit is chosen.
  job::Section table;
  std::string name;
  scene::Attitude attitude;
};

/// The table [altimeter], and [[criterion]].
[[nodiscard]] job::Keys aircraft_keys();
/// The one altimeter of the job, or each of its fleet.
[[nodiscard]] std::vector<Aircraft> read_fleet(const job::Section& job);

/// Says so in the summary if the job gives neither roll nor pitch.
void name_level_flight(const job::Section& altimeter);

/// What one kind of transmitter puts in under a limit, and how much the limit allows.
struct Exposure {
  scene::CoupledPower power;
  scene::LimitedReceiver limited;
};

/// Something for each of the altimeter's limits.
template <class Value>
struct ByLimit {
  Value desensitisation{};
  Value overload{};
  Value false_altitude{};

  [[nodiscard]] const Value& operator[](scene::AltimeterLimit limit) const {
    if (limit == scene::AltimeterLimit::desensitisation) return desensitisation;
    return limit == scene::AltimeterLimit::overload ? overload : false_altitude;
  }
};

[[nodiscard]] ByLimit<Exposure> expose(const Aircraft& aircraft, const scene::Emission& emission);
/// The job's own criteria, which limit what desensitises; none if it lists none.
[[nodiscard]] std::vector<scene::Criterion> read_added_criteria(const job::Section& job,
                                                                const Exposure& desensitisation);

}  // namespace guardband::studies::altimeter
