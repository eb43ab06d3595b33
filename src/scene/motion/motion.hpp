#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "guardband/core/random.hpp"
#include "guardband/job/section.hpp"
#include "guardband/radio/antenna/direction.hpp"
#include "scene/paths/path_setting.hpp"
#include "scene/study_area.hpp"

namespace guardband::scene {

/// A number that is drawn afresh in each snapshot, unless its ends are equal.
struct UniformRange {
  double min = 0.0;
  double max = 0.0;

  [[nodiscard]] bool varies() const { return min != max; }
  [[nodiscard]] double at(double share) const { return min + (max - min) * share; }
};

/// A key that takes a number, or { min, max }.
[[nodiscard]] job::Key uniform_key(std::string_view name, job::Range range, std::string_view help);
/// 0 if the key is absent.
[[nodiscard]] UniformRange read_uniform(const job::Section& section, std::string_view key);

/// Where one station is in each item, and where it points.
struct Motion {
  enum class Kind {
    fixed,      ///< At `point`, on an Earth that is as flat or curved as the network's.
    satellite,  ///< Above `point` on the sphere.
    scanner,    ///< A satellite that sees the centre of the network at a nadir angle.
    ring,
    cell,
    network
  };

  Kind kind = Kind::fixed;
  geo::PlanePoint point;
  double height_m = 0.0;  ///< Above the ground.
  bool has_altitude =
      false;  ///< Whether the job calls that an altitude, as of something that flies.
  UniformRange nadir_deg;
  double bearing_deg = 0.0;
  UniformRange ring_m;

  struct Pointing {
    UniformRange azimuth_deg;
    UniformRange elevation_deg;
  };
  /// The first of these three that is set decides where it points.
  std::optional<double> satellite_lon_deg;
  std::optional<Pointing> pointing;
  geo::PlanePoint aim;

  Ground ground;

  [[nodiscard]] bool is_in_space() const {
    return kind == Kind::satellite || kind == Kind::scanner;
  }
  [[nodiscard]] Remote remote() const;
  /// Whether its place is drawn afresh; and whether that or its pointing is.
  [[nodiscard]] bool moves() const;
  [[nodiscard]] bool varies() const;
  /// The farthest that it can be from the centre, along the ground; nothing for a satellite.
  [[nodiscard]] double reach_m() const;
};

/// The place and the pointing of one snapshot, in the frame of the network's centre.
struct Pose {
  geo::PlanePoint point;
  double height_m = 0.0;
  std::array<double, 3> position_m{};
  std::array<double, 3> up{};  ///< Its own vertical.
  /// The antenna's boresight, its left and its top, each as a unit vector.
  std::array<std::array<double, 3>, 3> axes{};
  /// The boresight, anticlockwise from the x axis and above the horizontal.
  double azimuth_deg = 0.0;
  double elevation_deg = 0.0;

  /// A direction of the network's frame, as the antenna sees it.
  template <class Real>
  [[nodiscard]] GUARDBAND_INLINE radio::Direction<Real> seen(
      const radio::Direction<Real>& ray) const {
    return {ray.x * axes[0][0] + ray.y * axes[0][1] + ray.z * axes[0][2],
            ray.x * axes[1][0] + ray.y * axes[1][1] + ray.z * axes[1][2],
            ray.x * axes[2][0] + ray.y * axes[2][1] + ray.z * axes[2][2]};
  }
};

[[nodiscard]] job::Keys motion_keys();
[[nodiscard]] Motion read_motion(const job::Section& section, const StudyArea& area);

/// Puts it on the ground of its path, which settles a height above sea level and the aim of a dish.
void stand_on(Ground ground, const job::Section& section, const StudyArea& area, Motion& motion);

/// `numbers` gives what is random in it.
[[nodiscard]] Pose draw_pose(const Motion& motion, const StudyArea& area,
                             core::RandomSequence numbers);

}  // namespace guardband::scene
