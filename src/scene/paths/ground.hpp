#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "guardband/geo/terrain.hpp"
#include "guardband/job/section.hpp"

namespace guardband::scene {

/// What the antennas of a path stand on: real terrain, or level ground in one zone.
class Ground {
 public:
  /// The keys of a [path] that describe it.
  [[nodiscard]] static job::Keys keys();
  /// The table `terrain`, for the top of a job.
  [[nodiscard]] static job::Key terrain_key();

  Ground() = default;
  /// Takes the path's own `terrain`, or else the job's. `has_profiles` says whether the path's
  /// model reads more of the ground than its height at the ends.
  Ground(const job::Section& job, const job::Section& path, bool has_profiles);
  /// Level ground alone, for a path that leaves the terrain out.
  Ground(const job::Section& path, bool has_profiles);
  /// The same as the first, but with a smooth Earth as the terrain if the job gives none.
  [[nodiscard]] static Ground with_terrain(const job::Section& job, const job::Section& path);

  /// Null for level ground.
  [[nodiscard]] const geo::Terrain* terrain() const { return terrain_ ? &*terrain_ : nullptr; }
  /// The table that the terrain was read from, for messages.
  [[nodiscard]] const job::Section& terrain_table() const { return table_.value(); }
  [[nodiscard]] bool has_relief() const { return terrain_ && !terrain_->is_smooth(); }

  [[nodiscard]] bool may_have_sea() const {
    return terrain_ ? terrain_->may_have_sea() : zone_ == geo::Zone::sea;
  }

  /// Above sea level.
  [[nodiscard]] double height_m(geo::LatLon place) const;
  /// For ground that has terrain, be that a smooth Earth. It reuses the memory of `profile`.
  void sample(const geo::Track& track, geo::Profile& profile) const;
  /// In the steps that `guardband eval p452` takes.
  [[nodiscard]] geo::Profile level_profile(double length_km) const;

  /// Checks the terrain within `radius_km` of each centre, and warns of tiles that count as sea.
  /// Returns lines for `guardband check`.
  [[nodiscard]] std::vector<std::string> require(std::span<const geo::LatLon> centres,
                                                 double radius_km) const;
  /// The same within `width_km` of a line.
  [[nodiscard]] std::vector<std::string> require_along(geo::LatLon from, geo::Course course,
                                                       double width_km) const;

  /// The same along a sample of the lines from some places to others. A gap that only other lines
  /// meet is refused when they are drawn.
  [[nodiscard]] std::vector<std::string> require_between(std::span<const geo::LatLon> from,
                                                         std::span<const geo::LatLon> to) const;

 private:
  void read_terrain(const job::Section& job, const job::Section& path);

  std::optional<job::Section> table_;
  std::optional<geo::Terrain> terrain_;
  double level_m_ = 0.0;
  geo::Zone zone_ = geo::Zone::inland;
};

/// Ground that is read only if something needs it, such as a height above sea level.
using GroundReader = std::function<const Ground&()>;

/// An antenna's height as the job gives it.
struct AntennaHeight {
  double value_m = 0.0;
  bool is_above_sea_level = false;

  [[nodiscard]] double above(double ground_m) const {
    return is_above_sea_level ? value_m - ground_m : value_m;
  }
};

/// `height_amsl_m`, to stand beside a key `height_m`.
[[nodiscard]] job::Key height_amsl_key();
[[nodiscard]] AntennaHeight read_antenna_height(const job::Section& station);
/// The height above the level ground of this [path].
[[nodiscard]] double read_level_height_m(const job::Section& station, const job::Section& path);
/// The height above the ground at this place. Refuses an antenna that is below it.
[[nodiscard]] double checked_height_m(const job::Section& station, AntennaHeight height,
                                      const Ground& ground, geo::LatLon place);

}  // namespace guardband::scene
