#pragma once

#include <array>
#include <optional>

#include "guardband/core/random.hpp"
#include "guardband/job/section.hpp"
#include "scene/sources/imt/topology/topology.hpp"

namespace guardband::studies::monte_carlo {

/// A number that is drawn afresh in each snapshot, unless its ends are equal.
struct Uniform {
  double min = 0.0;
  double max = 0.0;

  [[nodiscard]] bool varies() const { return min != max; }
  [[nodiscard]] double at(double share) const { return min + (max - min) * share; }
};

/// Where a victim or an interferer is, and where it points.
struct Placing {
  enum class Kind {
    plane,      ///< At `point`, on an Earth that is as flat or curved as the network's.
    satellite,  ///< Above `point` on the sphere.
    scanner,    ///< A satellite that sees the centre of the network at a nadir angle.
    ring,
    cell,
    network
  };

  Kind kind = Kind::plane;
  geo::PlanePoint point;
  double height_m = 0.0;  ///< Above the network's ground.
  Uniform nadir_deg;
  double bearing_deg = 0.0;
  Uniform ring_m;

  struct Pointing {
    Uniform azimuth_deg;
    Uniform elevation_deg;
  };
  std::optional<Pointing> pointing;  ///< If absent, at `aim`.
  geo::PlanePoint aim;

  [[nodiscard]] bool is_in_space() const {
    return kind == Kind::satellite || kind == Kind::scanner;
  }
  [[nodiscard]] bool varies() const;
  /// The farthest that it can be from the centre, along the ground; nothing for a satellite.
  [[nodiscard]] double reach_m() const;
};

/// The place and the pointing of one snapshot, in the frame of the network's centre.
struct Pose {
  std::array<double, 3> position_m{};
  /// The antenna's boresight, its left and its top, each as a unit vector.
  std::array<std::array<double, 3>, 3> axes{};
  /// The boresight, anticlockwise from the x axis and above the horizontal.
  double azimuth_deg = 0.0;
  double elevation_deg = 0.0;
};

[[nodiscard]] job::Keys placing_keys();
[[nodiscard]] Placing read_placing(const job::Section& section, const scene::Topology& topology);

/// `numbers` gives what is random in it.
[[nodiscard]] Pose draw_pose(const Placing& placing, const scene::Topology& topology,
                             core::RandomSequence numbers);

}  // namespace guardband::studies::monte_carlo
