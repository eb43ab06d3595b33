#pragma once

// The two kinds of clutter: height gain at the terminals (editions 16 and 17, §4.5), and ground
// cover along the profile (edition 18, §3.2.1).

#include <cmath>

#include "guardband/radio/propagation/p452/height_gain.hpp"
#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::radio::p452 {

/// A sample that lies just on a limit must not fall to either side by rounding.
inline constexpr double distance_slack_km = 1e-9;

/// Ground cover counts from this far from each terminal.
inline constexpr double cover_gap_km = 0.05 - distance_slack_km;

[[nodiscard]] inline bool has_cover(const Profile& profile, const Conditions& conditions) {
  return conditions.edition == Edition::p452_18 && !profile.cover_m.empty();
}

/// Where the path starts or ends once a terminal is lifted over its clutter, and at what cost.
struct PathEnd {
  double height_m = 0.0;
  double setback_km = 0.0;
  double loss_db = 0.0;
};

[[nodiscard]] inline PathEnd path_end(const Terminal& terminal, const Conditions& conditions) {
  if (conditions.edition == Edition::p452_18 || terminal.clutter_height_m <= terminal.height_m) {
    return {.height_m = terminal.height_m};
  }
  return {terminal.clutter_height_m, terminal.clutter_distance_km,
          clutter_loss_db(terminal.height_m, terminal.clutter_height_m,
                          terminal.clutter_distance_km, conditions.freq_ghz)};
}

}  // namespace guardband::radio::p452
