// Draws the users of the active stations, and works out their own links. Each stage is a loop of
// its own over the rows, because short loops keep the processor's pipelines fuller.
#if defined(GUARDBAND_SCENE_USERS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_USERS_INL_HPP
#undef GUARDBAND_SCENE_USERS_INL_HPP
#else
#define GUARDBAND_SCENE_USERS_INL_HPP
#endif

#include "guardband/core/normal.hpp"
#include "scene/sources/imt/kernel/snapshot-inl.hpp"
#include "scene/sources/shapes.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

/// The floor that a station serves, counted through all buildings.
template <class Real>
inline Real floor_index(const Buildings& buildings, Real id) {
  return floor((id + 0.5) / static_cast<double>(buildings.stations_per_floor));
}

template <class Real>
struct OfficePlace {
  Offset<Real> offset_m;  ///< From its station.
  Real indoors;           ///< 1 or 0.
};

/// Places a user in the part of the floor that its station serves. On the ground floor that part
/// reaches past the walls, so some users are outdoors.
template <class Real>
inline OfficePlace<Real> office_place(const Buildings& buildings, Real id, Real floor_m,
                                      Real x_draw, Real y_draw) {
  const auto per_floor = static_cast<double>(buildings.stations_per_floor);
  const Real index_on_floor = id - floor_index(buildings, id) * per_floor;
  const Real margin = select(floor_m == 0.0, Real(buildings.outdoor_margin), Real(0.0));
  const Real beyond_m = margin * Buildings::length_m;
  const Real west_m =
      select(index_on_floor == 0.0, beyond_m, Real(0.0)) + buildings.intersite_m / 2.0;
  const Real east_m =
      select(index_on_floor == per_floor - 1.0, beyond_m, Real(0.0)) + buildings.intersite_m / 2.0;
  const Offset<Real> offset_m{x_draw * (west_m + east_m) - west_m,
                              (y_draw - 0.5) * (margin * 2.0 + 1.0) * Buildings::width_m};
  const Real along_m = (index_on_floor + 0.5) * buildings.intersite_m + offset_m.x;
  const auto is_indoors = along_m >= 0.0 && along_m <= Buildings::length_m &&
                          abs(offset_m.y) <= Buildings::width_m / 2.0;
  return {offset_m, select(is_indoors, Real(1.0), Real(0.0))};
}

template <class Real>
inline void draw_user_numbers(const NetworkSnapshot<Real>& snapshot, std::uint32_t k,
                              Users<Real>& users) {
  const Stations<Real>& stations = snapshot.stations;
  const core::StreamKey key = snapshot.stream("users");
  for (std::size_t row = 0; row < stations.count; row += lane_count<Real>) {
    const auto draws = uniforms(key, snapshot.number, stations.id.get(row), k);
    users.first_place_draw.set(row, draws[0]);
    users.second_place_draw.set(row, draws[1]);
    users.turn_draw.set(row, draws[2]);
    users.tilt_draw.set(row, draws[3]);
  }
}

/// Turns the users' draws into offsets from their stations.
template <class Real>
inline void find_user_offsets(const NetworkSnapshot<Real>& snapshot, Users<Real>& users) {
  const UserSpread& spread = snapshot.network().spread;
  const Topology& topology = snapshot.topology;
  const Stations<Real>& stations = snapshot.stations;
  const NormalCut cut = spread.normal_cut();
  for (std::size_t row = 0; row < stations.count; row += lane_count<Real>) {
    const Real first_draw = users.first_place_draw.get(row);
    const Real second_draw = users.second_place_draw.get(row);
    Offset<Real> offset_m;
    if (topology.buildings) {
      const OfficePlace<Real> place =
          office_place(*topology.buildings, stations.id.get(row), stations.floor_m.get(row),
                       first_draw, second_draw);
      offset_m = place.offset_m;
      users.at.indoors.set(row, place.indoors);
    } else {
      offset_m = turned(user_offset_m(spread, topology.cell_radius_m, cut, first_draw, second_draw),
                        stations.at.azimuth.get(row));
    }
    users.offset_x_m.set(row, offset_m.x);
    users.offset_y_m.set(row, offset_m.y);
  }
}

/// The same where each user is in a cell of the central site, whichever station serves it.
template <class Real>
inline void find_central_user_offsets(const NetworkSnapshot<Real>& snapshot, std::uint32_t k,
                                      Users<Real>& users) {
  const UserSpread& spread = snapshot.network().spread;
  const Topology& topology = snapshot.topology;
  const Stations<Real>& stations = snapshot.stations;
  const NormalCut cut = spread.normal_cut();
  const core::StreamKey key = snapshot.stream("central cells");
  const auto cells = static_cast<double>(topology.central_azimuth_turns.size());
  for (std::size_t row = 0; row < stations.count; row += lane_count<Real>) {
    const Real draw = uniforms(key, snapshot.number, stations.id.get(row), k)[0];
    const Real cell = min(floor(draw * cells), cells - 1.0);
    const Offset<Real> place_m =
        turned(user_offset_m(spread, topology.cell_radius_m, cut, users.first_place_draw.get(row),
                             users.second_place_draw.get(row)),
               sin_cos_turns(gather(topology.central_azimuth_turns.data<Real>(), cell)));
    users.offset_x_m.set(row, place_m.x - stations.at.x_m.get(row));
    users.offset_y_m.set(row, place_m.y - stations.at.y_m.get(row));
  }
}

/// The straight line from a station to a user.
template <class Real>
struct LineToUser {
  Real ground_m;
  Real slant_m;
  radio::Direction<Real> direction;
};

template <class Real>
inline LineToUser<Real> line_to_user(const Offset<Real>& offset_m, Real rise_m) {
  // The ground distance is a divisor later, so it must not be zero right below a station.
  const Real ground_m2 = max(square(offset_m.x) + square(offset_m.y), 1e-12);
  const Real slant_m = sqrt(ground_m2 + square(rise_m));
  const Real per_m = 1.0 / slant_m;
  return {sqrt(ground_m2), slant_m, {offset_m.x * per_m, offset_m.y * per_m, rise_m * per_m}};
}

/// Turns the users' offsets into places and directions, and steers a station's beam at each.
template <class Real>
inline void locate_users(const NetworkSnapshot<Real>& snapshot, Users<Real>& users) {
  const Network& network = snapshot.network();
  const Stations<Real>& stations = snapshot.stations;
  for (std::size_t row = 0; row < stations.count; row += lane_count<Real>) {
    const Offset<Real> offset_m{users.offset_x_m.get(row), users.offset_y_m.get(row)};
    const Real height_m = stations.floor_m.get(row) + network.ue.height_m;
    const LineToUser<Real> link = line_to_user(offset_m, height_m - stations.at.height_m.get(row));
    users.at.x_m.set(row, stations.at.x_m.get(row) + offset_m.x);
    users.at.y_m.set(row, stations.at.y_m.get(row) + offset_m.y);
    users.at.height_m.set(row, height_m);
    users.ground_m.set(row, link.ground_m);
    users.slant_m.set(row, link.slant_m);
    users.direction.set(row, link.direction);
  }
  for (const auto& [rows, array] : stations.antennas) {
    for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>)
      users.station_beam.set(
          row, radio::steer(*array, stations.at.panel(row), users.direction.get(row)));
  }
}

/// Places the k-th user of every station.
template <class Real>
HWY_NOINLINE HWY_FLATTEN void place_users(NetworkSnapshot<Real>& snapshot, std::uint32_t k) {
  Users<Real>& users = snapshot.users[k];
  draw_user_numbers(snapshot, k, users);
  if (snapshot.network().spread.is_at_central_site) {
    find_central_user_offsets(snapshot, k, users);
  } else {
    find_user_offsets(snapshot, users);
  }
  locate_users(snapshot, users);
}

/// The random part of a link within the network.
template <class Real>
struct LinkDraws {
  Real sight;      ///< Uniform: decides whether there is a line of sight.
  Real shadowing;  ///< Normal.
};

/// The loss between a station and a user, without that of an office's outer wall.
template <class Real>
inline Real open_link_loss_db(const NetworkSnapshot<Real>& snapshot, Real ground_m, Real slant_m,
                              Real user_indoors, const LinkDraws<Real>& draws) {
  const Network& network = snapshot.network();
  const Real deviate = network.has_shadowing ? draws.shadowing : Real(0.0);
  const Real indoor_db = user_indoors * network.indoor_user_loss_db;
  const Real log10_slant_m = log10(max(slant_m, 1.0));
  if (network.tvro_links) {
    return radio::median_loss_db(log10_slant_m, network.link_model.clear) +
           radio::tvro_mast_excess_db(slant_m, indoor_db, deviate, *network.tvro_links);
  }
  Real clear_chance = radio::los_probability(ground_m, network.link_model);
  if (snapshot.topology.buildings) clear_chance *= user_indoors;
  return radio::link_loss_db(log10_slant_m, draws.sight < clear_chance, deviate,
                             network.link_model) +
         indoor_db;
}

/// What the wall adds for a user outside its station's building.
template <class Real>
inline Real wall_loss_db(const Buildings& buildings, const radio::Direction<Real>& direction,
                         Real user_indoors, Real draw) {
  if (all(user_indoors > 0.0)) return 0.0;
  return (1.0 - user_indoors) * radio::building_entry_db(radio::elevation_deg_of(direction),
                                                         core::normal_quantile(draw),
                                                         buildings.entry);
}

/// Turns the panels of the k-th users, and works out their links and their power.
template <class Real>
HWY_NOINLINE HWY_FLATTEN void link_users(NetworkSnapshot<Real>& snapshot, std::uint32_t k) {
  const Network& network = snapshot.network();
  const auto& buildings = snapshot.topology.buildings;
  const Stations<Real>& stations = snapshot.stations;
  Users<Real>& users = snapshot.users[k];
  const core::StreamKey key = snapshot.stream("links");

  for (std::size_t row = 0; row < stations.count; row += lane_count<Real>) {
    const auto draws = uniforms(key, snapshot.number, stations.id.get(row), k);
    if (!buildings) {
      users.at.indoors.set(row,
                           select(draws[2] < network.spread.indoor_share, Real(1.0), Real(0.0)));
    }
    const Real indoors = users.at.indoors.get(row);
    Real loss_db = open_link_loss_db(snapshot, users.ground_m.get(row), users.slant_m.get(row),
                                     indoors, {draws[0], core::normal_quantile(draws[1])});
    if (buildings) loss_db += wall_loss_db(*buildings, users.direction.get(row), indoors, draws[3]);
    users.path_loss_db.set(row, loss_db);
  }
  for (std::size_t row = 0; row < stations.count; row += lane_count<Real>) {
    const radio::Direction<Real> back = radio::reversed(users.direction.get(row));
    const Real cos_elevation = users.ground_m.get(row) / users.slant_m.get(row);
    // The panel faces the station, then turns at random, and tilts by up to a quarter turn.
    const Real turn_deg = network.spread.panel_turn.uniform_deg(users.turn_draw.get(row));
    const radio::Facing<Real> panel{
        radio::angle_sum(SinCos<Real>{back.y / cos_elevation, back.x / cos_elevation},
                         radio::sin_cos_deg(turn_deg)),
        radio::angle_sum(SinCos<Real>{back.z, cos_elevation},
                         sin_cos_turns(users.tilt_draw.get(row) * 0.5 - 0.25))};
    users.at.azimuth.set(row, panel.azimuth);
    users.at.elevation.set(row, panel.elevation);
    users.own_beam.set(row, radio::steer(network.ue.array, panel, back));
  }
  for (const auto& [rows, array] : stations.antennas) {
    for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
      users.bs_gain_dbi.set(
          row, radio::served_gain_dbi(
                   *array, users.station_beam.get(row),
                   radio::seen_from(stations.at.panel(row), users.direction.get(row))));
    }
  }
  for (std::size_t row = 0; row < stations.count; row += lane_count<Real>) {
    const radio::Direction<Real> direction = users.direction.get(row);
    users.ue_gain_dbi.set(
        row,
        radio::served_gain_dbi(network.ue.array, users.own_beam.get(row),
                               radio::seen_from(users.at.panel(row), radio::reversed(direction))));
  }
  const PowerControl& control = network.power_control;
  for (std::size_t row = 0; row < stations.count; row += lane_count<Real>) {
    const Real coupling_db = users.path_loss_db.get(row) - users.bs_gain_dbi.get(row) -
                             users.ue_gain_dbi.get(row) + network.terminal_losses_db();
    users.coupling_loss_db.set(row, coupling_db);
    users.power_dbm.set(row, clamp_to(coupling_db * control.alpha + control.base_dbm,
                                      control.floor_dbm, network.ue.max_power_dbm));
    users.outside_mw.set(row, 0.0);
  }
}

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
