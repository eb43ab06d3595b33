#pragma once

// Line of sight, troposcatter and the blend of all mechanisms: Rec. ITU-R P.452-17, §4.1, §4.3 and
// §4.6. What does not depend on the share of time is worked out once for a path.

#include <array>

#include "guardband/radio/propagation/p452/diffraction.hpp"
#include "guardband/radio/propagation/p452/ducting.hpp"

namespace guardband::radio::p452 {

/// What the losses need besides the geometry.
template <class Real>
struct Setting {
  Real lat_deg;
  Real gains_dbi;         ///< G_t + G_r
  Real median_smooth_nu;  ///< Of the Bullington edge over the smooth surface, at a_e...
  Real beta_smooth_nu;    ///< ...and at a_beta.
  double radius_km;
  double n0;
  double clutter_db;  ///< A_ht + A_hr
};

template <class Real>
struct PathTerms {
  Real length_km;
  Real sea_fraction;
  Real tx_horizon_mrad;  ///< theta_t
  Real rx_horizon_mrad;  ///< theta_r
  Real angular_mrad;     ///< theta
  Real log10_beta0_pct;
  Real beta0_inverse_normal;
  Real free_space_db;          ///< L_bfsg, gases included
  Real focusing_db;            ///< For each decade of time: eq. (10).
  Real beta_sight_db;          ///< L_b0beta
  Real median_diffraction_db;  ///< L_d50
  Real beta_diffraction_db;    ///< L_dbeta
  Real median_scatter_db;
  Real duct_fixed_db;
  DuctVariability<Real> duct;
  Real sight_weight;  ///< F_j
  Real short_weight;  ///< F_k
  double clutter_db;
};

/// Losses not exceeded for one share of time.
template <class Real>
struct Losses {
  Real total_db;        ///< L_b, the basic transmission loss
  Real sight_db;        ///< L_b0p
  Real diffraction_db;  ///< L_dp
  Real scatter_db;      ///< L_bs
  Real ducting_db;      ///< L_ba
};

/// Newton's form of a polynomial, through nodes that are `step` apart from 0 on.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real through_nodes(const std::array<double, 5>& differences,
                                                  double step, Real x) {
  Real sum = differences[4];
  for (int order = 3; order >= 0; --order) sum = sum * (x - step * order) + differences[order];
  return sum;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real gas_db_km(Real sea_fraction, const Constants& constants) {
  return through_nodes(constants.gas_db_km, 0.25, sea_fraction);
}

/// (1 - tanh(x)) / 2, the form of eqs. (58) and (59).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real falling_weight(Real x) {
  return 1.0 / (1.0 + exp(min(max(2.0 * x, -100.0), 100.0)));
}

/// scale ln(exp(a/scale) + exp(b/scale)), without overflow: eqs. (61) and (64).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real soft_max_db(Real a_db, Real b_db, double scale_db) {
  const Real gap_db = abs(a_db - b_db);
  const Real larger_db = 0.5 * (a_db + b_db + gap_db);
  // Past this gap the smaller adds less than 1e-8 dB.
  const auto is_close = gap_db < 20.0 * scale_db;
  if (!any(is_close)) return larger_db;
  return larger_db +
         select(is_close, scale_db * log(1.0 + exp(gap_db * (-1.0 / scale_db))), Real(0.0));
}

/// All but F_j. P.1812 has the same, with other gases and another addition to troposcatter.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE PathTerms<Real> mechanism_terms(const Geometry<Real>& path,
                                                               const Setting<Real>& setting,
                                                               const Constants& constants,
                                                               Real gases_db_km,
                                                               Real more_scatter_db) {
  PathTerms<Real> terms{};
  terms.length_km = path.length_km;
  terms.sea_fraction = path.sea_fraction;
  terms.clutter_db = setting.clutter_db;
  terms.tx_horizon_mrad = 1000.0 * atan(path.tx_horizon_tan);
  terms.rx_horizon_mrad = 1000.0 * atan(path.rx_horizon_tan);
  terms.angular_mrad = path.length_km * (1000.0 / setting.radius_km) + terms.tx_horizon_mrad +
                       terms.rx_horizon_mrad;  // (159)

  const Real tau = inland_weight(path.inland_run_km);
  terms.log10_beta0_pct = log10_beta0(setting.lat_deg, path.land_run_km, tau);
  terms.beta0_inverse_normal = inverse_normal(terms.log10_beta0_pct);

  const Real ray_km =
      constants.conditions.edition == Edition::p452_16
          ? path.length_km
          : sqrt(square(path.length_km) + square((path.tx_amsl_m - path.rx_amsl_m) * 1e-3));
  terms.free_space_db =
      constants.free_space_1_km_db + 20.0 * log10(ray_km) + gases_db_km * ray_km;  // (8), (9)
  terms.focusing_db = 2.6 * (1.0 - exp(-0.1 * (path.tx_horizon_km + path.rx_horizon_km)));
  terms.beta_sight_db =
      terms.free_space_db + terms.focusing_db * (terms.log10_beta0_pct - std::log10(50.0));  // (12)

  terms.median_diffraction_db = diffraction_loss_db(path, path.median_nu, setting.median_smooth_nu,
                                                    setting.radius_km, constants);
  terms.beta_diffraction_db =
      diffraction_loss_db(path, path.beta_nu, setting.beta_smooth_nu, beta_radius_km, constants);

  const Real log10_length_km = log10(path.length_km);
  terms.median_scatter_db = (constants.scatter_1_km_db - 0.15 * setting.n0) +
                            20.0 * log10_length_km + 0.573 * terms.angular_mrad +
                            more_scatter_db;  // (45)

  terms.duct_fixed_db = duct_fixed_loss_db(path, terms.tx_horizon_mrad, terms.rx_horizon_mrad,
                                           setting.radius_km, constants) +
                        gases_db_km * path.length_km;
  terms.duct =
      duct_variability(path, log10_length_km, terms.log10_beta0_pct, tau, setting.radius_km);

  terms.short_weight = falling_weight(0.075 * (path.length_km - 20.0));  // (59)
  return terms;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE PathTerms<Real> path_terms(const Geometry<Real>& path,
                                                          const Setting<Real>& setting,
                                                          const Constants& constants) {
  Real gases_db_km = gas_db_km(path.sea_fraction, constants);
  Real scatter_gases_db_km = constants.scatter_gas_db_km;
  if (constants.conditions.pressure_follows_ground) {
    const double step_m = Constants::height_step_m;
    gases_db_km *= exp(through_nodes(constants.gas_thinning, step_m, path.mean_ground_m));
    scatter_gases_db_km *=
        exp(through_nodes(constants.scatter_gas_thinning, step_m, path.mean_ground_m));
  }
  PathTerms<Real> terms = mechanism_terms(
      path, setting, constants, gases_db_km,
      0.051 * exp(0.055 * setting.gains_dbi) + scatter_gases_db_km * path.length_km);
  terms.sight_weight = falling_weight(8.0 * path.obstruction_m_km);  // (58)
  return terms;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Losses<Real> losses(const PathTerms<Real>& path,
                                                   const TimeTerms<Real>& time) {
  const auto is_rare = time.log10_pct < path.log10_beta0_pct;
  const Real rarity =
      select(is_rare, Real(1.0), time.inverse_normal / path.beta0_inverse_normal);     // F_i, (41)
  const Real sight_db = path.free_space_db + path.focusing_db * time.log10_of_median;  // (11)
  const Real diffraction_db =
      path.median_diffraction_db +
      rarity * (path.beta_diffraction_db - path.median_diffraction_db);  // (42)
  const Real scatter_db = path.median_scatter_db - time.scatter_gain_db;
  const Real ducting_db =
      path.duct_fixed_db + duct_time_loss_db(path.duct, path.length_km, time.log10_pct);  // (46)

  const Real median_db = path.free_space_db + path.median_diffraction_db;  // L_bd50, (43)
  const Real over_land_db = (1.0 - path.sea_fraction) * diffraction_db;
  const Real least_sight_db =
      select(is_rare, sight_db + over_land_db,
             median_db + (path.beta_sight_db + over_land_db - median_db) * rarity);  // (60)
  const Real diffracted_db = sight_db + diffraction_db;                              // L_bd, (44)
  const Real least_duct_db = min(soft_max_db(ducting_db, sight_db, 2.5), diffracted_db);  // (61)
  const Real beyond_db =
      least_duct_db + (diffracted_db - least_duct_db) * path.short_weight;               // (62)
  const Real blended_db = beyond_db + (least_sight_db - beyond_db) * path.sight_weight;  // (63)
  const Real total_db =
      path.clutter_db - soft_max_db(-scatter_db, -blended_db, 5.0 * std::numbers::log10e);  // (64)
  return {total_db, sight_db, diffraction_db, scatter_db, ducting_db};
}

}  // namespace guardband::radio::p452
