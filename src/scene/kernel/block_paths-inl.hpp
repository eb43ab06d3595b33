// The paths between a block of terminals and one remote station.

#if defined(GUARDBAND_SCENE_BLOCK_PATHS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_BLOCK_PATHS_INL_HPP
#undef GUARDBAND_SCENE_BLOCK_PATHS_INL_HPP
#else
#define GUARDBAND_SCENE_BLOCK_PATHS_INL_HPP
#endif

#include "scene/kernel/source-inl.hpp"
#include "scene/paths/interference_path.hpp"
#include "scene/remote_station.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

template <class Real>
using Vector3 = std::array<Real, 3>;

template <class Real, class Number>
inline Real dot(const Vector3<Real>& a, const Vector3<Number>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// The unit vector of this one's azimuth about `up`, at another elevation.
template <class Real>
inline Vector3<Real> at_elevation(const Vector3<Real>& vector, const Vector3<double>& up,
                                  Real elevation_deg) {
  const Real rise = dot(vector, up);
  const Vector3<Real> level{vector[0] - rise * up[0], vector[1] - rise * up[1],
                            vector[2] - rise * up[2]};
  const SinCos<Real> elevation = radio::sin_cos_deg(elevation_deg);
  const Real scale = elevation.cos / max(sqrt(dot(level, level)), 1e-15);
  return {level[0] * scale + elevation.sin * up[0], level[1] * scale + elevation.sin * up[1],
          level[2] * scale + elevation.sin * up[2]};
}

/// The remote end in one item.
struct RemoteEnd {
  const RemoteStation& station;
  const Pose& pose;
  std::uint64_t seed;
  std::uint64_t item;
};

template <class Real>
class BlockPaths {
 public:
  explicit BlockPaths(std::size_t capacity) : rows_(capacity) {}

  void trace(const TerminalBlock<Real>& block, const RemoteEnd& remote,
             const InterferencePath& path) {
    find_straight_lines(block, remote.pose, path.setting().is_curved, path.is_for_airspace());
    draw(block, remote, path);
    path.loss_block(columns(block, remote.pose, path));
    if (path.has_own_ray()) follow_rays(block.count, remote.pose);
    find_remote_gains(block.count, remote);
    add_up_losses(block.count);
  }

  /// Along the ray to the remote end, in the frame of the ground at each terminal.
  [[nodiscard]] const DirectionColumns<Real>& directions() const { return direction_; }
  [[nodiscard]] const Column<Real>& remote_gain_dbi() const { return remote_gain_dbi_; }
  /// Between antennas of 0 dBi.
  [[nodiscard]] const Column<Real>& loss_db() const { return loss_db_; }
  [[nodiscard]] double least_loss_db() const { return least_loss_db_; }
  /// Only for a path that has its own ray.
  [[nodiscard]] const Column<Real>& scatter_weight() const { return losses_.scatter_weight; }

  [[nodiscard]] double distance_m(std::size_t row) const { return slant_m_[row]; }
  [[nodiscard]] double time_pct(std::size_t row) const { return time_pct_[row]; }
  [[nodiscard]] PathLoss<double> terms(std::size_t row) const {
    return {losses_.basic_db[row], losses_.atmosphere_db[row], losses_.clutter_db[row],
            losses_.building_db[row]};
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  HWY_NOINLINE HWY_FLATTEN void find_straight_lines(const TerminalBlock<Real>& block,
                                                    const Pose& pose, bool is_curved,
                                                    bool is_for_airspace) {
    for (std::size_t row = 0; row < block.count; row += width) {
      const Real height_m = block.at.height_m.get(row);
      Vector3<Real> place_m{block.at.x_m.get(row), block.at.y_m.get(row), height_m};
      geo::LocalAxes<Real> axes;
      if (is_curved) {
        axes = geo::local_axes(place_m[0], place_m[1]);
        place_m = geo::on_sphere_m(place_m[0], place_m[1], height_m, axes);
      }
      // The nudge gives a direction, straight up, to two ends in the very same place.
      const Vector3<Real> apart_m{pose.position_m[0] - place_m[0], pose.position_m[1] - place_m[1],
                                  pose.position_m[2] - place_m[2] + 1e-9};
      const Real distance_m2 = dot(apart_m, apart_m);
      const Real distance_m = sqrt(distance_m2);
      const Real per_m = 1.0 / distance_m;
      const Vector3<Real> line{apart_m[0] * per_m, apart_m[1] * per_m, apart_m[2] * per_m};
      const radio::Direction<Real> local =
          is_curved
              ? radio::Direction<Real>{dot(line, axes.x), dot(line, axes.y), dot(line, axes.up)}
              : radio::Direction<Real>{line[0], line[1], line[2]};
      Real chord_m = sqrt(max(distance_m2 - square(pose.height_m - height_m), 0.0));
      // Up there the chord is longer than on the ground, by enough to move the horizon.
      if (is_curved && is_for_airspace) {
        chord_m = chord_m / sqrt((1.0 + height_m * (1.0 / geo::sphere_radius_m)) *
                                 (1.0 + pose.height_m / geo::sphere_radius_m));
      }

      slant_m_.set(row, max(distance_m, 1.0));
      ground_m_.set(row, is_curved ? arc_of_chord_m(chord_m) : chord_m);
      direction_.set(row, local);
      back_.set(row, {-line[0], -line[1], -line[2]});
    }
    for (std::size_t row = 0; row < block.count; row += width) {
      elevation_deg_.set(row, radio::elevation_deg_of(direction_.get(row)));
    }
  }

  HWY_NOINLINE HWY_FLATTEN void draw(const TerminalBlock<Real>& block, const RemoteEnd& remote,
                                     const InterferencePath& path) {
    const PathTime& time = path.time();
    const double time_draw = time.kind == PathTime::Kind::snapshot
                                 ? remote.station.share_of_time(remote.seed, remote.item)
                                 : 0.0;
    const core::StreamKey key =
        remote.station.stream(remote.seed, block.is_user ? "user paths" : "station paths");
    for (std::size_t row = 0; row < block.count; row += width) {
      const auto draws = uniforms(key, remote.item, block.id.get(row), block.draw);
      draws_.clutter.set(row, draws[0]);
      draws_.building.set(row, draws[1]);
      draws_.variation.set(row, draws[2]);
      draws_.far_clutter.set(row, draws[3]);
      time_pct_.set(row, time.pct(time_draw, draws[2]));
    }
    if (path.needs_rare_draws()) {
      const core::StreamKey rare_key =
          remote.station.stream(remote.seed, block.is_user ? "user sight" : "station sight");
      for (std::size_t row = 0; row < block.count; row += width) {
        const auto draws = uniforms(rare_key, remote.item, block.id.get(row), block.draw);
        draws_.has_ground_clutter.set(row, draws[0]);
        draws_.sight.set(row, draws[1]);
      }
    }
    if (const auto& fixed = path.fixed_draws()) {
      for (std::size_t row = 0; row < block.count; row += width) {
        draws_.clutter.set(row, fixed->clutter);
        draws_.building.set(row, fixed->building);
        draws_.variation.set(row, fixed->variation);
        draws_.far_clutter.set(row, fixed->far_clutter);
        draws_.has_ground_clutter.set(row, fixed->has_ground_clutter);
        draws_.sight.set(row, fixed->sight);
      }
    }
  }

  PathBlock<Element<Real>> columns(const TerminalBlock<Real>& block, const Pose& pose,
                                   const InterferencePath& path) {
    return {block.count,
            {.x_m = &block.at.x_m[0],
             .y_m = &block.at.y_m[0],
             .height_m = &block.at.height_m[0],
             .ground_m = &ground_m_[0],
             .slant_m = &slant_m_[0],
             .elevation_deg = &elevation_deg_[0],
             .indoors = &block.at.indoors[0],
             .time_pct = &time_pct_[0],
             .draws = {&draws_.clutter[0], &draws_.building[0], &draws_.variation[0],
                       &draws_.far_clutter[0], &draws_.has_ground_clutter[0], &draws_.sight[0]},
             .remote_x_m = pose.point.x_m,
             .remote_y_m = pose.point.y_m,
             .remote_height_m = pose.height_m,
             .is_worst_month = path.time().is_worst_month,
             .is_user = block.is_user},
            {&losses_.basic_db[0], &losses_.atmosphere_db[0], &losses_.clutter_db[0],
             &losses_.building_db[0], &losses_.local_ray_deg[0], &losses_.remote_ray_deg[0],
             &losses_.scatter_weight[0]}};
  }

  /// Both ends keep their azimuths, and take the elevations of the ray.
  HWY_NOINLINE HWY_FLATTEN void follow_rays(std::size_t count, const Pose& pose) {
    for (std::size_t row = 0; row < count; row += width) {
      const radio::Direction<Real> out = direction_.get(row);
      const Vector3<Real> ray = at_elevation<Real>({out.x, out.y, out.z}, {0.0, 0.0, 1.0},
                                                   losses_.local_ray_deg.get(row));
      direction_.set(row, {ray[0], ray[1], ray[2]});
      const radio::Direction<Real> back = back_.get(row);
      const Vector3<Real> back_ray =
          at_elevation<Real>({back.x, back.y, back.z}, pose.up, losses_.remote_ray_deg.get(row));
      back_.set(row, {back_ray[0], back_ray[1], back_ray[2]});
    }
  }

  HWY_NOINLINE HWY_FLATTEN void find_remote_gains(std::size_t count, const RemoteEnd& remote) {
    const Pose& pose = remote.pose;
    const radio::PatternTable& gains = remote.station.gains;
    for (std::size_t row = 0; row < count; row += width) {
      const radio::Direction<Real> back = back_.get(row);
      if (remote.station.takes_angle_differences) {
        remote_gain_dbi_.set(
            row,
            each_lane(gains, core::wrap_deg(radio::azimuth_deg_of(back) - pose.azimuth_deg),
                      clamp_to(radio::elevation_deg_of(back) - pose.elevation_deg, -90.0, 90.0)));
      } else {
        remote_gain_dbi_.set(row, radio::pattern_gain_dbi(gains, pose.seen(back)));
      }
    }
  }

  HWY_NOINLINE HWY_FLATTEN void add_up_losses(std::size_t count) {
    Real least_db = blocked_loss_db;
    for (std::size_t row = 0; row < count; row += width) {
      const Real loss_db = losses_.basic_db.get(row) + losses_.atmosphere_db.get(row) +
                           losses_.clutter_db.get(row) + losses_.building_db.get(row);
      loss_db_.set(row, loss_db);
      least_db = select(count_from<Real>(row) < static_cast<double>(count) && loss_db < least_db,
                        loss_db, least_db);
    }
    least_loss_db_ = -max_of_lanes(-least_db);
  }

  [[nodiscard]] Column<Real> column() const { return Column<Real>(rows_); }

  std::size_t rows_;
  DirectionColumns<Real> direction_{rows_};
  DirectionColumns<Real> back_{
      rows_};  ///< From the remote end, in the frame of the plane's centre.
  Column<Real> ground_m_{rows_}, slant_m_{rows_}, elevation_deg_{rows_}, time_pct_{rows_};
  PathDraws<Column<Real>> draws_{column(), column(), column(), column(), column(), column()};
  PathLoss<Column<Real>> losses_{column(), column(), column(), column(),
                                 column(), column(), column()};
  Column<Real> remote_gain_dbi_{rows_}, loss_db_{rows_};
  double least_loss_db_ = 0.0;
};

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
