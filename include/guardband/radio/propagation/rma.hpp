#pragma once

// The rural macrocell, RMa, of 3GPP TR 38.901: Tables 7.4.1-1 and 7.4.2-1.

#include "guardband/core/units.hpp"
#include "guardband/job/section.hpp"

namespace guardband::radio {

/// The terms that do not depend on the antennas.
struct Countryside {
  Countryside() = default;
  Countryside(double freq_mhz, double mean_building_m, double street_width_m)
      : building_m(mean_building_m),
        breakpoint_per_m(2.0 * core::pi * freq_mhz / 300.0),
        near_at_1_m_db(20.0 * log10(4.0 * core::pi * freq_mhz / 300.0) -
                       min(0.044 * std::pow(building_m, 1.72), 14.77)),
        near_db_per_decade(20.0 + min(0.03 * std::pow(building_m, 1.72), 10.0)),
        near_db_per_m(0.002 * log10(building_m)),
        obstructed_db(161.04 + 4.97 - 7.1 * log10(street_width_m) + 7.5 * log10(building_m) +
                      20.0 * log10(freq_mhz / 1000.0)) {}

  double building_m = 0.0;
  double breakpoint_per_m = 0.0;  ///< Times the product of both heights.
  double near_at_1_m_db = 0.0;
  double near_db_per_decade = 0.0;
  double near_db_per_m = 0.0;
  double obstructed_db = 0.0;
};

/// PL1, the clear loss up to the breakpoint. `decades` is log10 of the distance in metres.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real rural_near_db(Real distance_m, Real decades,
                                                  const Countryside& land) {
  return decades * land.near_db_per_decade + distance_m * land.near_db_per_m + land.near_at_1_m_db;
}

/// The terms for one pair of heights. `Term` is a plain number where many links share them.
template <class Term>
struct RuralLink {
  Countryside land;
  Term slant_breakpoint_m;
  Term far_at_1_m_db;
  Term obstructed_at_1_km_db;
  Term obstructed_db_per_decade;
};

/// Both heights are above 0.
template <class Term>
[[nodiscard]] GUARDBAND_INLINE RuralLink<Term> rural_link(Term bs_height_m, Term ue_height_m,
                                                          const Countryside& land) {
  const Term breakpoint_m = bs_height_m * ue_height_m * land.breakpoint_per_m;
  const Term breakpoint_decades = log10(breakpoint_m);
  const Term mast_decades = log10(bs_height_m);
  return {land, sqrt(square(breakpoint_m) + square(bs_height_m - ue_height_m)),
          rural_near_db(breakpoint_m, breakpoint_decades, land) - 40.0 * breakpoint_decades,
          land.obstructed_db -
              (24.37 - 3.7 * square(land.building_m / bs_height_m)) * mast_decades -
              3.2 * square(log10(11.75 * ue_height_m)),
          43.42 - 3.1 * mast_decades};
}

template <class Real>
struct RuralLosses {
  Real clear_db;
  Real obstructed_db;
  Real clear_shadowing_db;  ///< Standard deviation.
};

inline constexpr double rural_obstructed_shadowing_db = 8.0;

template <class Real, class Term>
[[nodiscard]] GUARDBAND_INLINE RuralLosses<Real> rural_losses(Real slant_m, Real decades,
                                                              const RuralLink<Term>& link) {
  const auto is_near = slant_m <= link.slant_breakpoint_m;
  const Real clear_db = select(is_near, rural_near_db(slant_m, decades, link.land),
                               40.0 * decades + link.far_at_1_m_db);
  return {
      clear_db,
      max((decades - 3.0) * link.obstructed_db_per_decade + link.obstructed_at_1_km_db, clear_db),
      select(is_near, Real(4.0), Real(6.0))};
}

/// `deviate` is standard normal, or zero for no shadowing.
template <class Real, class Condition>
[[nodiscard]] GUARDBAND_INLINE Real rural_loss_db(const RuralLosses<Real>& losses,
                                                  Condition is_clear, Real deviate) {
  return select(is_clear, losses.clear_db + deviate * losses.clear_shadowing_db,
                losses.obstructed_db + deviate * rural_obstructed_shadowing_db);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real rural_los_probability(Real ground_m) {
  return exp(min(10.0 - ground_m, 0.0) * 0.001);
}

inline constexpr job::Range rural_freq_range_mhz{500.0, 30'000.0};

/// `building_height_m` and `street_width_m`.
[[nodiscard]] job::Keys countryside_keys();
[[nodiscard]] Countryside read_countryside(const job::Section& table, double freq_mhz);

// Each warns under `key` of what RMa is not meant for. An antenna below 1 m is refused.
void check_rural_heights(const job::Section& table, std::string_view key, double ue_height_m,
                         double bs_height_m);
void check_rural_distance(const job::Section& table, std::string_view key, double ground_m,
                          bool is_clear);

}  // namespace guardband::radio
