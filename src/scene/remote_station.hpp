#pragma once

#include <string>

#include "guardband/radio/antenna/pattern_table.hpp"
#include "scene/antenna.hpp"
#include "scene/motion/motion.hpp"
#include "scene/paths/path_time.hpp"
#include "scene/paths/time_strata.hpp"

namespace guardband::scene {

/// The one station at the remote end of many paths, whether it receives or transmits.
struct RemoteStation {
  std::string name;
  Motion motion;
  Antenna antenna;
  radio::PatternTable gains{antenna.pattern};
  /// Whether its pattern takes plain differences of azimuth and elevation, as a scanning radar's.
  bool takes_angle_differences = false;
  /// Stations whose powers add must not share their random numbers.
  bool has_own_draws = false;
  bool is_time_stratified = false;

  /// The same for every path of an item, within 0 to 1.
  [[nodiscard]] double share_of_time(std::uint64_t seed, std::uint64_t item) const {
    const double draw = draw_share_of_time(seed, item);
    return is_time_stratified ? time_strata::share_of_time(item, draw) : draw;
  }

  [[nodiscard]] core::StreamKey stream(std::uint64_t seed, std::string_view purpose) const {
    if (!has_own_draws) return {seed, purpose};
    return {seed, std::string(purpose) + " of " + name};
  }
  [[nodiscard]] Pose pose_in(std::uint64_t seed, std::uint64_t item, const StudyArea& area) const {
    return draw_pose(motion, area, {stream(seed, "poses"), item});
  }
};

}  // namespace guardband::scene
