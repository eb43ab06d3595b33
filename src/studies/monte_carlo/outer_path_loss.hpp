#pragma once

#include "guardband/core/normal.hpp"
#include "guardband/radio/propagation/p2108.hpp"
#include "studies/monte_carlo/outer_path.hpp"

namespace guardband::studies::monte_carlo {

/// One path, from a station or a user of the network to the other system.
template <class Real>
struct OuterLink {
  Real x_m;  ///< Of the network's end, on the plane.
  Real y_m;
  Real height_m;
  Real distance_m;
  radio::Direction<Real> direction;  ///< In the frame of the ground at the network's end.
  Real indoors;                      ///< 1 or 0.
  bool is_user = false;
  /// For clutter; for building entry; for time or shadowing; and for clutter again.
  std::array<Real, 4> uniforms;
};

template <class Real>
struct OuterLoss {
  Real basic_db;       ///< Free space, or what takes its place.
  Real atmosphere_db;  ///< Gases, beam spreading and scintillation.
  Real clutter_db;
  Real building_db;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real total_db(const OuterLoss<Real>& loss) {
  return loss.basic_db + loss.atmosphere_db + loss.clutter_db + loss.building_db;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real ground_loss_db(const GroundPath& path, const Pose& pose,
                                                   const OuterLink<Real>& link) {
  using radio::p452::TimeShare;
  const Real time_pct = path.time_pct
                            ? Real(*path.time_pct)
                            : max(link.uniforms[2] * TimeShare::max_pct, TimeShare::min_pct);
  if (path.terrain) {
    const TerrainLoss loss_db{
        *path.terrain, link.is_user, {pose.position_m[0], pose.position_m[1]}};
    return each_lane(loss_db, link.x_m, link.y_m, link.height_m, time_pct);
  }
  const Real ground_m2 = square(link.distance_m) - square(link.height_m - path.other_height_m);
  return core::interpolate(path.level_loss_db[link.is_user ? 1 : 0], 0.5 * log(max(ground_m2, 1.0)),
                           path.time_pct ? Real(0.0) : log(time_pct));
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real clutter_loss_db(const OuterPath& path, Real elevation_deg,
                                                    const OuterLink<Real>& link) {
  if (path.ground_clutter) {
    const GroundClutter& clutter = *path.ground_clutter;
    const Real distance_km = link.distance_m * 0.001;
    const Real ends = radio::cluttered_ends(distance_km, clutter.ends);
    const Real near_db = radio::terrestrial_clutter_db(
        distance_km, core::normal_quantile(link.uniforms[0]), clutter.model);
    if (clutter.shares_draw || clutter.ends == 1.0) return ends * near_db;
    const Real far_db = radio::terrestrial_clutter_db(
        distance_km, core::normal_quantile(link.uniforms[3]), clutter.model);
    return min(ends, 1.0) * near_db + max(ends - 1.0, 0.0) * far_db;
  }
  Real loss_db = 0.0;
  if (path.slant_clutter_k1) {
    loss_db = radio::slant_clutter_db(
        radio::slant_clutter_at(elevation_deg, *path.slant_clutter_k1), link.uniforms[0]);
  } else if (path.height_aware_clutter) {
    loss_db = radio::slant_clutter_db(elevation_deg, link.uniforms[0],
                                      (*path.height_aware_clutter)[link.is_user ? 1 : 0]);
  }
  if (!path.clutter_may_be_gain) loss_db = max(loss_db, 0.0);
  return select(link.uniforms[3] < path.cluttered_share, loss_db, Real(0.0));
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE OuterLoss<Real> rooftop_loss(const OuterPath& path,
                                                            const RooftopPath& rooftop,
                                                            const Pose& pose,
                                                            const OuterLink<Real>& link) {
  const Real x_m = link.x_m - pose.position_m[0];
  const Real y_m = link.y_m - pose.position_m[1];
  const Real below_m = pose.position_m[2] - link.height_m;
  const Real deviate = rooftop.has_shadowing ? core::normal_quantile(link.uniforms[2]) : Real(0.0);
  const auto is_own_building =
      radio::is_in_building(x_m, rooftop.is_on_roof ? y_m : y_m + radio::building_depth_m / 2.0);

  OuterLoss<Real> loss{0.0, 0.0, 0.0, 0.0};
  if (!link.is_user && rooftop.bs_entry_loss_db) {
    loss.building_db = *rooftop.bs_entry_loss_db;
  } else if (path.building_entry) {
    const Real entry_deviate = !link.is_user && rooftop.bs_entry_deviate
                                   ? Real(*rooftop.bs_entry_deviate)
                                   : core::normal_quantile(link.uniforms[1]);
    loss.building_db = radio::building_entry_db(radio::elevation_deg_of(link.direction),
                                                entry_deviate, *path.building_entry);
  }
  if (rooftop.is_on_roof) {
    loss.basic_db = radio::over_roofs_loss_db(link.distance_m, deviate, rooftop.block);
    loss.building_db = select(is_own_building, radio::floors_loss_db(below_m), loss.building_db);
  } else {
    loss.basic_db = radio::wall_mounted_loss_db(x_m, y_m, link.distance_m, deviate, rooftop.block);
  }
  if (rooftop.has_roof_edge) {
    loss.clutter_db = select(is_own_building, Real(0.0),
                             radio::roof_edge_loss_db(x_m, y_m, below_m, rooftop.block));
  }
  if (!rooftop.counts_own_building) {
    loss.basic_db = select(is_own_building, Real(blocked_loss_db), loss.basic_db);
  }
  return loss;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE OuterLoss<Real> outer_loss(const OuterPath& path, const Pose& pose,
                                                          const OuterLink<Real>& link) {
  if (path.rooftop) return rooftop_loss(path, *path.rooftop, pose, link);
  const Real elevation_deg = radio::elevation_deg_of(link.direction);
  OuterLoss<Real> loss{path.ground ? ground_loss_db(*path.ground, pose, link)
                                   : 2.0 * core::to_db(link.distance_m) + path.free_space_at_1_m_db,
                       path.fixed_atmosphere_db, clutter_loss_db(path, elevation_deg, link),
                       link.indoors * path.indoor_loss_db};
  if (path.atmosphere_db) {
    loss.atmosphere_db = core::interpolate(
        *path.atmosphere_db, sqrt(max(elevation_deg + elevation_table_offset_deg, 0.0)));
  }
  if (path.scintillation) {
    loss.atmosphere_db += radio::scintillation_sigma_db(link.direction.z, Real(path.aperture_gain),
                                                        *path.scintillation) *
                          radio::scintillation_deviate(link.uniforms[2]);
  }
  if (path.building_entry && any(link.indoors > 0.0)) {
    loss.building_db = link.indoors * radio::building_entry_db(
                                          elevation_deg, core::normal_quantile(link.uniforms[1]),
                                          *path.building_entry);
  }
  return loss;
}

}  // namespace guardband::studies::monte_carlo
