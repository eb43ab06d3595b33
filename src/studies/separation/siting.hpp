#pragma once

#include <optional>

#include "scene/link.hpp"
#include "scene/safe_distance.hpp"

namespace guardband::studies::separation {

/// Where the two stations stand: the earth station in one place, and the interferer along a line
/// from it.
struct Siting {
  scene::PathSetting setting;  ///< With the earth station as the local end.
  scene::Aim victim_aim;
  double bearing_deg = 0.0;  ///< Of the interferer.
  std::optional<double> terrain_length_km{};
  /// Whether the antennas' heights set the distance and the angles. If not, the interferer is on
  /// the horizon.
  bool has_heights = false;

  [[nodiscard]] scene::PathQuery<double> geometry(double distance_km) const;
  [[nodiscard]] scene::DistanceSearch search(const scene::Link& link) const;
};

/// The keys that place and point the earth station.
[[nodiscard]] job::Keys victim_siting_keys();
[[nodiscard]] Siting read_siting(const job::Section& job, const scene::Antenna& victim_antenna);

}  // namespace guardband::studies::separation
