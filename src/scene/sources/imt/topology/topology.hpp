#pragma once

// Where the base stations stand: metres on geo::EqualAreaPlane, azimuths in turns anticlockwise
// from the x axis.

#include <algorithm>
#include <array>
#include <optional>
#include <variant>
#include <vector>

#include "guardband/core/lookup.hpp"
#include "guardband/geo/equal_area_plane.hpp"
#include "guardband/job/section.hpp"
#include "guardband/radio/propagation/p2109.hpp"
#include "guardband/radio/propagation/rooftop.hpp"
#include "scene/paths/path_setting.hpp"
#include "scene/sources/imt/channels.hpp"
#include "scene/study_area.hpp"

namespace guardband::scene {

/// Kernels hold a station's number in single precision, which is exact up to 2^24.
inline constexpr double max_stations = 16'000'000;

/// Stations drawn afresh around the centres of macrocells.
struct Hotspots {
  static constexpr double max_covered_share = 0.3;
  static constexpr std::size_t max_apart_per_cell = 1000;
  static constexpr std::uint32_t max_redraws = 10'000;

  core::Numbers cell_x_m;
  core::Numbers cell_y_m;
  double per_cell = 1.0;  ///< A fraction is the chance of one more.
  double spread_m = 0.0;  ///< How far from its cell's centre a hotspot may be.
  bool may_overlap = true;
  double min_site_distance_m = 0.0;
  std::vector<Point> sites_m;
  core::Location where;  ///< For the error when no room is found.

  [[nodiscard]] bool are_kept_apart() const {
    return (!may_overlap && per_cell > 1.0) || min_site_distance_m > 0.0;
  }
  [[nodiscard]] std::size_t slot_count() const {
    return static_cast<std::size_t>(std::ceil(per_cell));
  }
};

/// Stations that are the same in every snapshot.
struct FixedStations {
  /// Stands for an azimuth that is drawn afresh.
  static constexpr double any_azimuth = 2.0;

  core::Numbers x_m;
  core::Numbers y_m;
  core::Numbers floor_m;  ///< What the heights of the station and its users are above.
  core::Numbers height_m;
  core::Numbers azimuth_turns;
  core::Numbers downtilt_deg;

  [[nodiscard]] bool has_drawn_azimuths() const {
    const double* first = azimuth_turns.data<double>();
    return std::find(first, first + azimuth_turns.size(), any_azimuth) !=
           first + azimuth_turns.size();
  }
};

/// Stations drawn afresh over triangles, which Walker's alias method picks by their share.
struct RegionStations {
  double station_count = 0.0;  ///< A fraction is the chance of one more.
  core::Numbers keep_chance;
  core::Numbers alias;
  std::array<core::Numbers, 3> corner_x_m;
  std::array<core::Numbers, 3> corner_y_m;
  std::vector<double> undensified_counts{};  ///< By triangle.

  /// Leaves so many stations, whose draws then do not depend on the densification by a single bit.
  void thin_to(double count);
};

/// Office buildings, each floor with a row of stations along its length.
struct Buildings {
  static constexpr double length_m = radio::building_length_m;
  static constexpr double width_m = radio::building_depth_m;
  static constexpr double storey_m = 3.0;

  std::size_t count = 1;
  std::size_t count_in_use = 1;  ///< Chosen afresh in each snapshot.
  std::size_t floors = 1;
  std::size_t stations_per_floor = 1;
  double intersite_m = 0.0;
  /// How far beyond the walls the users of the ground floor spread, as a share of each side.
  double outdoor_margin = 0.0;
  radio::BuildingEntry entry;
  bool shields_stations = true;
};

struct Topology : StudyArea {
  std::variant<Hotspots, FixedStations, RegionStations> stations;
  std::optional<Buildings> buildings;
  double station_count = 0.0;  ///< The most that a snapshot can have.
  double mean_station_count = 0.0;
  double cell_radius_m = 0.0;  ///< What the distances of users scale on.

  /// Of the stations at the centre, where all users are in their cells.
  core::Numbers central_azimuth_turns;

  /// With wrap-around, where the six copies of the cluster lie.
  std::vector<Point> wrap_shifts_m;

  /// No station or user is farther from the centre, but for the far tail of a Rayleigh distance.
  [[nodiscard]] double farthest_terminal_m() const;
  [[nodiscard]] HeightRange station_heights(const Network& network) const;
  [[nodiscard]] HeightRange user_heights(const Network& network) const;
};

[[nodiscard]] job::Key topology_key();

/// `footprint_km2` is that of the first victim that has one.
[[nodiscard]] Topology read_topology(const job::Section& section, const Deployment& deployment,
                                     std::optional<double> footprint_km2,
                                     const GroundReader& ground);

/// Decides between a flat and a curved Earth. `reach_m` is the farthest that a victim on the plane
/// is from the centre.
void choose_earth(const job::Section& section, double reach_m, Topology& topology);

}  // namespace guardband::scene
