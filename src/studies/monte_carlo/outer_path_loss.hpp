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
  radio::Direction<Real> way;  ///< In the frame of the ground at the network's end.
  Real indoors;                ///< 1 or 0.
  bool is_user = false;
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
[[nodiscard]] GUARDBAND_INLINE OuterLoss<Real> outer_loss(const OuterPath& path,
                                                          const Pose& /*pose*/,
                                                          const OuterLink<Real>& link) {
  const Real elevation_deg = radio::elevation_deg_of(link.way);
  OuterLoss<Real> loss{2.0 * core::to_db(link.distance_m) + path.free_space_at_1_m_db, 0.0, 0.0,
                       0.0};
  if (path.atmosphere_db) {
    loss.atmosphere_db = core::interpolate(
        *path.atmosphere_db, sqrt(max(elevation_deg + elevation_table_offset_deg, 0.0)));
  }
  if (path.scintillation) {
    loss.atmosphere_db +=
        radio::scintillation_sigma_db(link.way.z, Real(path.aperture_gain), *path.scintillation) *
        radio::scintillation_deviate(link.uniforms[2]);
  }
  if (path.slant_clutter_k1) {
    loss.clutter_db = radio::slant_clutter_db(
        radio::slant_clutter_at(elevation_deg, *path.slant_clutter_k1), link.uniforms[0]);
  }
  if (path.building_entry && any(link.indoors > 0.0)) {
    loss.building_db = link.indoors * radio::building_entry_db(
                                          elevation_deg, core::normal_quantile(link.uniforms[1]),
                                          *path.building_entry);
  }
  return loss;
}

}  // namespace guardband::studies::monte_carlo
