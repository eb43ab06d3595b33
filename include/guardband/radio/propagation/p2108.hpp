#pragma once

// Clutter loss: Rec. ITU-R P.2108-1, with the variants of editions 0 and 2 that SHARC uses.
// `probability` is the share of locations, strictly within 0 to 1, at which the loss is not
// exceeded.

#include "guardband/core/normal.hpp"
#include "guardband/core/units.hpp"

namespace guardband::radio {

/// §3.1, for a terminal below the clutter, from 30 MHz to 3 GHz. Open ground and water have only a
/// height gain; all other clutter diffracts.
[[nodiscard]] double height_gain_loss_db(double freq_ghz, double height_m, double clutter_height_m,
                                         double street_width_m, bool is_open_ground);

/// §3.2, for one end of a terrestrial path, from 0.5 to 67 GHz.
struct TerrestrialClutter {
  TerrestrialClutter() = default;
  /// Edition 0 or 1.
  TerrestrialClutter(double freq_ghz, int edition);

  double long_path_weight = 0.0;  ///< 10^(-0.2 L_l).
  double weight_at_1_km = 0.0;    ///< 10^(-0.2 L_s) at 1 km.
  double long_path_sigma_db = 0.0;
  double median_at_2_km_db = 0.0;  ///< With its sigma, the ceiling of edition 1.
  double sigma_at_2_km_db = 0.0;
  bool has_ceiling = false;
};

inline constexpr double one_end_clutter_from_km = 0.25;

/// At how many ends the model may be applied, of those that are in clutter: none on the shortest
/// paths, and both only from 1 km.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real cluttered_ends(Real distance_km, double ends_in_clutter) {
  return select(distance_km < one_end_clutter_from_km, Real(0.0),
                select(distance_km < 1.0, Real(min(ends_in_clutter, 1.0)), Real(ends_in_clutter)));
}

/// Eqs. (3) to (6). `deviate` is the standard normal quantile of the probability.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real terrestrial_clutter_db(Real distance_km, Real deviate,
                                                           const TerrestrialClutter& model) {
  const Real short_path_weight =
      model.weight_at_1_km * exp(log(max(distance_km, one_end_clutter_from_km)) * (-0.2 * 23.9));
  const Real weight = short_path_weight + model.long_path_weight;
  const Real sigma_db =
      sqrt((short_path_weight * 36.0 + square(model.long_path_sigma_db) * model.long_path_weight) /
           weight);
  const Real loss_db = sigma_db * deviate - 5.0 * log10(weight);
  if (!model.has_ceiling) return loss_db;
  return min(loss_db, deviate * model.sigma_at_2_km_db + model.median_at_2_km_db);
}

/// §3.3, from 10 to 100 GHz: the part of eq. (7) that depends on the elevation alone.
template <class Real>
struct SlantClutter {
  Real scale;  ///< K1 cot(...)
  Real exponent;
};

[[nodiscard]] inline double slant_clutter_k1(double freq_ghz) {
  return 93.0 * std::pow(freq_ghz, 0.175);
}

/// Paths below the horizontal are given the loss at 0 degrees.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE SlantClutter<Real> slant_clutter_at(Real elevation_deg, double k1) {
  const Real lowness = 1.0 - max(elevation_deg, 0.0) * (1.0 / 90.0);
  // The cotangent as the tangent of the complement, which is exactly zero at the zenith.
  const SinCos<Real> complement = sin_cos_turns(lowness * (0.25 - 0.05 / (2.0 * core::pi)));
  return {k1 * complement.sin / complement.cos, lowness * 0.5};
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real slant_clutter_db(const SlantClutter<Real>& path,
                                                     Real probability) {
  const Real base = max(-log(1.0 - probability) * path.scale, 1e-30);
  return exp(log(base) * path.exponent) - 1.0 + 0.6 * core::normal_quantile(probability);
}

/// §3.3 of edition 2, from 0.5 to 100 GHz, which adds the heights of the station and the clutter.
struct HeightAwareClutter {
  /// A share of locations that rises with elevation: the form of eqs. (7) and (9).
  struct Share {
    double scale = 0.0;
    double rate_per_deg = 0.0;
    double offset_deg = 0.0;
  };

  HeightAwareClutter() = default;
  HeightAwareClutter(double freq_ghz, double station_height_m, double median_clutter_height_m);

  Share line_of_sight;
  Share fresnel_clear;  ///< Of those with line of sight.
  double zenith_mean_db = 0.0;
  double zenith_sigma_db = 0.0;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real share_at(Real elevation_deg,
                                             const HeightAwareClutter::Share& share) {
  const Real angle_deg = max(elevation_deg + share.offset_deg, 0.0);
  return max(share.scale * (1.0 - exp(angle_deg * -share.rate_per_deg)), 0.0);
}

/// Edition 2, eqs. (11) to (15).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real slant_clutter_db(Real elevation_deg, Real probability,
                                                     const HeightAwareClutter& model) {
  constexpr double tiny = 1e-7;
  const Real angle_deg = max(elevation_deg, 0.0);
  const Real in_sight = share_at(angle_deg, model.line_of_sight);
  const Real clear = in_sight * share_at(angle_deg, model.fresnel_clear);

  // Counted from the top, where the loss is steep and single precision would otherwise run out.
  const Real worse_hidden = (1.0 - probability) / max(1.0 - in_sight, tiny);
  const Real deviate = -core::normal_quantile(min(worse_hidden, 1.0 - tiny));
  const Real lowness = log(2.0 - angle_deg * (1.0 / 90.0));
  const Real hidden_db =
      lowness * 17.57 + model.zenith_mean_db + (lowness * 6.32 + model.zenith_sigma_db) * deviate;

  const Real among_clear = min(probability / max(clear, tiny), 1.0);
  const Real clear_db = -3.542 * exp(among_clear * -155.1) - 1.06 * exp(among_clear * -6.342);
  const Real grazing_db = 6.0 * (probability - clear) / max(in_sight - clear, tiny);
  return select(probability > in_sight, max(hidden_db, 6.0),
                select(probability < clear, clear_db, grazing_db));
}

}  // namespace guardband::radio
