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

/// Some neighbouring stations, whose paths to the k-th users go through each stage together: a
/// station alone has too few to keep the processor busy. A path's place in the columns is its
/// station's offset plus its user's row.
struct StationGroup {
  static constexpr std::size_t usual_path_count = 640;

  struct Member {
    std::size_t station;
    Rows rows;
    std::size_t offset;
  };

  /// The room that the columns need.
  [[nodiscard]] static std::size_t path_count(std::size_t station_capacity) {
    return usual_path_count + 3 * (station_capacity + core::max_lane_count);
  }

  std::uint32_t k = 0;
  std::size_t stride = 0;       ///< From one offset to the next: a whole number of vectors.
  std::vector<Member> members;  ///< The first has an even row.
};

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

/// The generator gives four numbers at once and a path needs two, so the stations go in pairs.
template <class Real>
HWY_NOINLINE HWY_FLATTEN void draw_for_group(const NetworkSnapshot<Real>& snapshot,
                                             const StationGroup& group,
                                             LinkDrawColumns<Real>& columns) {
  const core::StreamKey key = snapshot.stream("pairs");
  const auto for_each_pair = [&](const auto& visit) {
    for (std::size_t i = 0; i < group.members.size(); i += 2) {
      const auto& [station, rows, offset] = group.members[i];
      const std::size_t end = group.members[std::min(i + 1, group.members.size() - 1)].rows.end;
      const std::uint32_t draw = draw_index(snapshot, station, group.k);
      for (std::size_t row = rows.first; row < end; row += lane_count<Real>)
        visit(draw, row, offset + row, offset + group.stride + row);
    }
  };
  for_each_pair([&](std::uint32_t draw, std::size_t row, std::size_t first, std::size_t second) {
    const auto draws = uniforms(key, snapshot.number, snapshot.stations.id.get(row), draw);
    columns.sight.set(first, draws[0]);
    columns.sight.set(second, draws[1]);
    columns.shadowing.set(first, draws[2]);
    columns.shadowing.set(second, draws[3]);
  });
  // Box and Muller's method turns the two uniform numbers for shadowing into two normal ones.
  for_each_pair(
      [&](std::uint32_t /*draw*/, std::size_t /*row*/, std::size_t first, std::size_t second) {
        const Real radius = sqrt(-2.0 * log(columns.shadowing.get(first)));
        const SinCos<Real> phase = sin_cos_turns(columns.shadowing.get(second));
        columns.shadowing.set(first, radius * phase.cos);
        columns.shadowing.set(second, radius * phase.sin);
      });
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
                                        const scene::Buildings& buildings,
                                        const StationGroup::Member& member, std::uint32_t k,
                                        CrossPaths<Real>& paths) {
  const auto [station, rows, offset] = member;
  const Stations<Real>& stations = snapshot.stations;
  const core::StreamKey key = snapshot.stream("walls");
  const Real own_floor = floor_index(buildings, stations.id.broadcast(station));
  for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
    const Real id = stations.id.get(row);
    const Real indoors = snapshot.users[k].at.indoors.get(row);
    const auto is_same_floor = floor_index(buildings, id) == own_floor;
    Real loss_db = paths.loss_db.get(offset + row);
    if (any(is_same_floor && indoors == 0.0)) {
      loss_db +=
          wall_loss_db(buildings, paths.direction.get(offset + row), indoors,
                       uniforms(key, snapshot.number, id, draw_index(snapshot, station, k))[0]);
    }
    paths.loss_db.set(offset + row, select(is_same_floor, loss_db, Real(scene::blocked_loss_db)));
  }
}

template <class Real>
HWY_NOINLINE HWY_FLATTEN void find_cross_paths(const NetworkSnapshot<Real>& snapshot,
                                               const StationGroup& group,
                                               const LinkDrawColumns<Real>& draws,
                                               CrossPaths<Real>& paths) {
  const Terminals<Real>& stations = snapshot.stations.at;
  const Terminals<Real>& users = snapshot.users[group.k].at;
  for (const auto [station, rows, offset] : group.members) {
    const Real x_m = stations.x_m.broadcast(station);
    const Real y_m = stations.y_m.broadcast(station);
    const Real height_m = stations.height_m.broadcast(station);
    for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
      const scene::Offset<Real> direct_m{users.x_m.get(row) - x_m, users.y_m.get(row) - y_m};
      const LineToUser<Real> link = line_to_user(nearest_copy_m(snapshot.topology, direct_m),
                                                 users.height_m.get(row) - height_m);
      paths.direction.set(offset + row, link.direction);
      paths.ground_m.set(offset + row, link.ground_m);
      paths.slant_m.set(offset + row, link.slant_m);
    }
  }
  for (const auto [station, rows, offset] : group.members) {
    for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
      const std::size_t path = offset + row;
      paths.loss_db.set(
          path, open_link_loss_db(snapshot, paths.ground_m.get(path), paths.slant_m.get(path),
                                  users.indoors.get(row), draws.get(path)));
    }
  }
  if (const auto& buildings = snapshot.topology.buildings) {
    for (const StationGroup::Member& member : group.members)
      add_walls(snapshot, *buildings, member, group.k, paths);
  }
}

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
