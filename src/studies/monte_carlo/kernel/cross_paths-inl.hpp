// The paths from one station to the k-th users of the others, with a row for each user.
#if defined(GUARDBAND_MONTE_CARLO_CROSS_PATHS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_CROSS_PATHS_INL_HPP
#undef GUARDBAND_MONTE_CARLO_CROSS_PATHS_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_CROSS_PATHS_INL_HPP
#endif

#include "scene/paths/path_query.hpp"
#include "scene/sources/imt/kernel/users-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

using namespace scene::HWY_NAMESPACE;

/// The rows of the users that a station can reach, from the start of a vector. Indoors those are
/// the users on its own floor, whose rows are adjacent.
template <class Real>
inline Rows rows_in_reach(const NetworkSnapshot<Real>& snapshot, std::size_t station) {
  const Stations<Real>& stations = snapshot.stations;
  const auto& buildings = snapshot.topology.buildings;
  if (!buildings) return {0, stations.count};
  const auto floor_of = [&](std::size_t row) {
    return static_cast<std::uint32_t>(stations.id[row]) /
           static_cast<std::uint32_t>(buildings->stations_per_floor);
  };
  const std::uint32_t own_floor = floor_of(station);
  Rows rows{station, station + 1};
  while (rows.first > 0 && floor_of(rows.first - 1) == own_floor) --rows.first;
  while (rows.end < stations.count && floor_of(rows.end) == own_floor) ++rows.end;
  return {rows.first - rows.first % lane_count<Real>, rows.end};
}

/// Where a station's paths to the k-th users are in a random stream.
template <class Real>
inline std::uint32_t draw_index(const NetworkSnapshot<Real>& snapshot, std::size_t station,
                                std::uint32_t k) {
  return static_cast<std::uint32_t>(
      static_cast<std::size_t>(snapshot.stations.id[station]) * snapshot.users.size() + k);
}

template <class Real>
struct LinkDrawColumns {
  std::size_t capacity;
  Column<Real> sight{capacity}, shadowing{capacity};

  [[nodiscard]] LinkDraws<Real> get(std::size_t row) const {
    return {sight.get(row), shadowing.get(row)};
  }
};

/// Draws for the paths of a station and of the one in the next row. The generator gives four
/// numbers at once and a path needs two, so taking stations in pairs halves its work.
template <class Real>
HWY_NOINLINE HWY_FLATTEN void draw_for_two_stations(const NetworkSnapshot<Real>& snapshot,
                                                    std::size_t station, std::uint32_t k, Rows rows,
                                                    LinkDrawColumns<Real>& first,
                                                    LinkDrawColumns<Real>& second) {
  const core::StreamKey key = snapshot.stream("pairs");
  const std::uint32_t draw = draw_index(snapshot, station, k);
  for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
    const auto draws = uniforms(key, snapshot.number, snapshot.stations.id.get(row), draw);
    first.sight.set(row, draws[0]);
    second.sight.set(row, draws[1]);
    first.shadowing.set(row, draws[2]);
    second.shadowing.set(row, draws[3]);
  }
  // Box and Muller's method turns the two uniform numbers for shadowing into two normal ones.
  for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
    const Real radius = sqrt(-2.0 * log(first.shadowing.get(row)));
    const SinCos<Real> phase = sin_cos_turns(second.shadowing.get(row));
    first.shadowing.set(row, radius * phase.cos);
    second.shadowing.set(row, radius * phase.sin);
  }
}

template <class Real>
struct CrossPaths {
  std::size_t capacity;
  DirectionColumns<Real> direction{capacity};  ///< From the station.
  Column<Real> ground_m{capacity}, slant_m{capacity}, loss_db{capacity};
};

/// With wrap-around, the offset to the nearest of a user's copies.
template <class Real>
inline scene::Offset<Real> nearest_copy_m(const scene::Topology& topology,
                                          const scene::Offset<Real>& direct_m) {
  scene::Offset<Real> best = direct_m;
  for (const scene::Point& shift_m : topology.wrap_shifts_m) {
    const scene::Offset<Real> copy{direct_m.x + shift_m[0], direct_m.y + shift_m[1]};
    const auto is_nearer = square(copy.x) + square(copy.y) < square(best.x) + square(best.y);
    best = {select(is_nearer, copy.x, best.x), select(is_nearer, copy.y, best.y)};
  }
  return best;
}

/// Adds the outer wall for users outdoors. Nothing passes between floors or between buildings.
template <class Real>
HWY_NOINLINE HWY_FLATTEN void add_walls(const NetworkSnapshot<Real>& snapshot,
                                        const scene::Buildings& buildings, std::size_t station,
                                        std::uint32_t k, Rows rows, CrossPaths<Real>& paths) {
  const Stations<Real>& stations = snapshot.stations;
  const core::StreamKey key = snapshot.stream("walls");
  const Real own_floor = floor_index(buildings, stations.id.broadcast(station));
  for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
    const Real id = stations.id.get(row);
    const Real indoors = snapshot.users[k].at.indoors.get(row);
    const auto is_same_floor = floor_index(buildings, id) == own_floor;
    Real loss_db = paths.loss_db.get(row);
    if (any(is_same_floor && indoors == 0.0)) {
      loss_db +=
          wall_loss_db(buildings, paths.direction.get(row), indoors,
                       uniforms(key, snapshot.number, id, draw_index(snapshot, station, k))[0]);
    }
    paths.loss_db.set(row, select(is_same_floor, loss_db, Real(scene::blocked_loss_db)));
  }
}

template <class Real>
HWY_NOINLINE HWY_FLATTEN void find_cross_paths(const NetworkSnapshot<Real>& snapshot,
                                               std::size_t station, std::uint32_t k, Rows rows,
                                               const LinkDrawColumns<Real>& draws,
                                               CrossPaths<Real>& paths) {
  const Terminals<Real>& stations = snapshot.stations.at;
  const Terminals<Real>& users = snapshot.users[k].at;
  for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
    const scene::Offset<Real> direct_m{users.x_m.get(row) - stations.x_m.broadcast(station),
                                       users.y_m.get(row) - stations.y_m.broadcast(station)};
    const scene::Offset<Real> offset_m = nearest_copy_m(snapshot.topology, direct_m);
    const LineToUser<Real> link =
        line_to_user(offset_m, users.height_m.get(row) - stations.height_m.broadcast(station));
    paths.direction.set(row, link.direction);
    paths.ground_m.set(row, link.ground_m);
    paths.slant_m.set(row, link.slant_m);
  }
  for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
    paths.loss_db.set(row,
                      open_link_loss_db(snapshot, paths.ground_m.get(row), paths.slant_m.get(row),
                                        users.indoors.get(row), draws.get(row)));
  }
  if (const auto& buildings = snapshot.topology.buildings)
    add_walls(snapshot, *buildings, station, k, rows, paths);
}

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
