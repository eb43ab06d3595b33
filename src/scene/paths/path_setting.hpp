#pragma once

#include <limits>
#include <optional>
#include <string_view>

#include "guardband/geo/equal_area_plane.hpp"
#include "guardband/job/section.hpp"
#include "scene/paths/ground.hpp"

namespace guardband::scene {

/// What the remote end of a path is.
enum class Remote {
  ground,
  aircraft,  ///< Seen on a slant, but low enough for a signal to bend round the horizon.
  platform,  ///< Hidden beyond the horizon.
  satellite
};

/// The model of a study that has no reason to choose another.
inline constexpr std::string_view plain_path_model = "free-space";

/// A station that is higher above the ground flies.
inline constexpr double tallest_mast_m = 1000.0;

/// Who chooses the share of time and the share of locations.
enum class Sampling {
  drawn,            ///< The study draws snapshots.
  fixed,            ///< The keys of [path].
  time_by_criteria  ///< The same, but that each criterion has its own share of time.
};

struct HeightRange {
  double lowest_m = std::numeric_limits<double>::infinity();
  double highest_m = -std::numeric_limits<double>::infinity();

  [[nodiscard]] static HeightRange of(double height_m) { return {height_m, height_m}; }
  void add(double height_m) { *this = {min(lowest_m, height_m), max(highest_m, height_m)}; }
  [[nodiscard]] bool is_empty() const { return lowest_m > highest_m; }
  [[nodiscard]] bool is_one_height() const { return lowest_m == highest_m; }
};

/// What a study knows of all the paths that one [path] table describes.
struct PathSetting {
  double freq_mhz = 0.0;
  /// Where the table also serves another frequency, the lower of the two. Defaults must suit both.
  double lowest_freq_mhz = freq_mhz;
  Sampling sampling = Sampling::fixed;

  HeightRange local_heights;
  HeightRange user_heights{};  ///< Of the local ends that are users of an IMT network.
  /// Whether the local ends are the terminals of an IMT network. In any other study the job puts
  /// them indoors by giving a building.
  bool is_network_path = false;
  bool has_indoor_ends = true;  ///< False for a network that has no terminal indoors.
  double local_gain_dbi = 0.0;  ///< At its peak. A large aperture averages scintillation.

  Remote remote = Remote::ground;
  double remote_height_m = 0.0;
  bool remote_transmits = false;
  /// How many remote ends have such paths, where they come from a list and must share memory.
  std::size_t list_size = 0;

  Ground ground{};
  bool is_curved = true;
  std::optional<geo::EqualAreaPlane> plane{};  ///< Only if the job puts the study on the Earth.
  std::optional<geo::LatLon> mid_path{};       ///< Where its climate is then taken.
  std::string_view place_keys{};               ///< The keys that would put it there, for messages.
  /// The tables of the transmitter and the receiver, if they may hold P.452's clutter.
  std::optional<std::array<job::Section, 2>> end_tables{};

  double more_polarisation_loss_db = 0.0;  ///< From a key outside [path].

  // The study's defaults.
  std::string_view usual_model{};
  double usual_polarisation_loss_db = 0.0;
  std::optional<double> usual_lat_deg{};
  bool is_usually_worst_month = false;

  [[nodiscard]] double highest_local_m() const {
    return max(local_heights.highest_m, user_heights.highest_m);
  }
  [[nodiscard]] double lowest_local_m() const {
    return min(local_heights.lowest_m, user_heights.lowest_m);
  }
};

}  // namespace guardband::scene
