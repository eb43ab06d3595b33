#pragma once

// Delta-Bullington diffraction: Rec. ITU-R P.452-17, §4.2.

#include <cstddef>

#include "guardband/radio/propagation/p452/climate.hpp"
#include "guardband/radio/propagation/p452/constants.hpp"
#include "guardband/radio/propagation/p452/geometry.hpp"
#include "guardband/radio/propagation/p526.hpp"

namespace guardband::radio::p452 {

/// The antennas over the smooth surface fitted to the terrain: eq. (38).
template <class Real>
struct SmoothPath {
  Real length_km;
  Real tx_height_m;
  Real rx_height_m;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE SmoothPath<Real> smooth_path(const Geometry<Real>& path) {
  return {path.length_km, path.tx_amsl_m - path.tx_smooth_m + path.tx_rounding_m,
          path.rx_amsl_m - path.rx_smooth_m + path.rx_rounding_m};
}

/// How far the smooth surface lies above the straight ray.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real smooth_rise_m(const SmoothPath<Real>& path, Real from_tx_km,
                                                  double radius_km) {
  const Real from_rx_km = path.length_km - from_tx_km;
  return from_tx_km * from_rx_km * (500.0 / radius_km) -
         (path.tx_height_m * from_rx_km + path.rx_height_m * from_tx_km) / path.length_km;
}

/// d_se1 of eq. (25), where nu over the smooth surface is largest. Eq. (25c) is written with a
/// sine, which keeps its digits on short paths.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real grazing_point_km(const SmoothPath<Real>& path,
                                                     double radius_km) {
  const Real heights_m = path.tx_height_m + path.rx_height_m;
  const Real c = (path.tx_height_m - path.rx_height_m) / heights_m;
  const Real m = square(path.length_km) * (250.0 / radius_km) / heights_m;
  const Real scale = sqrt(3.0 * m / (m + 1.0));
  const Real sine = min(max(1.5 * c * scale / (m + 1.0), -1.0), 1.0);
  return path.length_km * (0.5 + sin(asin(sine) * (1.0 / 3.0)) / scale);
}

/// Eqs. (17), (21) and (22).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real bullington_loss_db(Real nu, Real length_km) {
  const Real edge_db = knife_edge_loss_db(nu);
  return edge_db + (1.0 - exp(edge_db * (-1.0 / 6.0))) * (10.0 + 0.02 * length_km);
}

/// G(Y), eq. (35), before its floor.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real height_gain_db(Real b) {
  const auto is_high = b > 2.0;
  const Real logarithm = log10(select(is_high, b - 1.1, b + 0.1 * b * square(b)));
  return select(is_high, 17.6 * sqrt(max(b - 1.1, 0.0)) - 5.0 * logarithm - 8.0, 20.0 * logarithm);
}

/// The first-term loss over one kind of ground: eqs. (30) to (37). `radius_factor` is a^(-1/3).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real ground_first_term_db(const SmoothPath<Real>& path,
                                                         Real radius_factor, double admittance,
                                                         double freq_cube_root) {
  const Real k = radius_factor * admittance;
  const Real beta = polynomial(square(k), 1.0, 1.6, 0.67) / polynomial(square(k), 1.0, 4.5, 1.53);
  const Real x = beta * square(radius_factor) * path.length_km * (21.88 * freq_cube_root);
  const Real log10_x = log10(x);
  Real distance_db = 11.0 + 10.0 * log10_x - 17.6 * x;
  if (any(x < 1.6)) {
    distance_db = select(x < 1.6, -20.0 * log10_x - 5.6488 * ten_to(1.425 * log10_x), distance_db);
  }
  const Real b_per_m = square(beta) * radius_factor * (0.9575 * square(freq_cube_root));
  const Real tx_gain_db = height_gain_db(b_per_m * path.tx_height_m);
  const Real rx_gain_db = height_gain_db(b_per_m * path.rx_height_m);
  // The floor of the gains is below 2 dB for K < 1.
  if (all(k < 1.0 && min(tx_gain_db, rx_gain_db) > 2.0))
    return -distance_db - tx_gain_db - rx_gain_db;
  const Real floor_db = 2.0 + 20.0 * log10(k);
  return -distance_db - max(tx_gain_db, floor_db) - max(rx_gain_db, floor_db);
}

/// Eq. (29).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real first_term_db(const SmoothPath<Real>& path, Real radius_factor,
                                                  Real sea_fraction, Polarisation polarisation,
                                                  const Constants& constants) {
  const auto index = static_cast<std::size_t>(polarisation);
  const Real land_db = ground_first_term_db(path, radius_factor, constants.land_admittance[index],
                                            constants.freq_cube_root);
  if (!any(sea_fraction > 0.0)) return land_db;
  const Real sea_db = ground_first_term_db(path, radius_factor, constants.sea_admittance[index],
                                           constants.freq_cube_root);
  return land_db + sea_fraction * (sea_db - land_db);
}

/// L_dsph, eqs. (23) to (28). It can be negative within the horizon: each edition has its rule for
/// that, and eq. (40) makes them all come to the same.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real spherical_loss_db(const SmoothPath<Real>& path,
                                                      double radius_km, Real sea_fraction,
                                                      Polarisation polarisation,
                                                      const Constants& constants) {
  const Real grazing_radius_km =
      500.0 * square(path.length_km / (sqrt(path.tx_height_m) + sqrt(path.rx_height_m)));  // (27)
  const auto is_within_horizon = grazing_radius_km < radius_km;                            // (23)
  Real weight = 1.0;
  Real radius_factor = 1.0 / std::cbrt(radius_km);
  if (any(is_within_horizon)) {
    const Real point_km = grazing_point_km(path, radius_km);
    const Real required_m = 17.456 * sqrt(max(point_km * (path.length_km - point_km), 1e-30) *
                                          constants.wavelength_m / path.length_km);  // (26)
    weight = select(is_within_horizon,
                    max(1.0 + smooth_rise_m(path, point_km, radius_km) / required_m, 0.0), weight);
    if (all(weight == 0.0)) return weight;
    radius_factor =
        select(is_within_horizon, exp(log(grazing_radius_km) * (-1.0 / 3.0)), radius_factor);
  }
  return weight * first_term_db(path, radius_factor, sea_fraction, polarisation, constants);
}

/// L_d for one Earth radius, eq. (40), from the Bullington nu of the terrain and of the smooth
/// surface.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real diffraction_loss_db(const Geometry<Real>& path, Real terrain_nu,
                                                        Real smooth_nu, double radius_km,
                                                        const Constants& constants) {
  const Real spherical_db = spherical_loss_db(smooth_path(path), radius_km, path.sea_fraction,
                                              constants.conditions.polarisation, constants);
  return bullington_loss_db(terrain_nu, path.length_km) +
         max(spherical_db - bullington_loss_db(smooth_nu, path.length_km), 0.0);
}

}  // namespace guardband::radio::p452
