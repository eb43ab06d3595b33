#pragma once

// The extended Hata model of the CEPT. Its formulas are those of SEAMCAT's program of 2009, and are
// unverified against ERC Report 68 and Report ITU-R SM.2028, which also give them.

#include "guardband/core/units.hpp"
#include "guardband/job/section.hpp"

namespace guardband::radio::hata {

inline constexpr job::Range freq_range_mhz{30.0, 3000.0};
inline constexpr double max_distance_m = 100'000.0;
/// For each end that is indoors.
inline constexpr double wall_loss_db = 10.0;
inline constexpr double wall_shadowing_db = 5.0;

enum class Environment { urban, suburban, open };

struct Conditions {
  double freq_mhz = 0.0;
  Environment environment = Environment::urban;
  bool is_below_roofs = false;
  bool is_short_range = false;  ///< The variant for two low antennas.
};

/// What all paths in the same conditions have in common.
struct Model {
  explicit Model(const Conditions& conditions);

  bool is_short_range;
  double free_space_at_1_m_db;
  double at_1_km_db;  ///< Before the terms in height.
  double gain_db_per_m;
  double gain_at_0_m_db;
  double far_exponent;
  double peak_shadowing_db;
};

/// An antenna that is lower than 1 m counts as that high.
template <class Real>
struct Link {
  Real ground_m;
  Real higher_m;
  Real lower_m;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Link<Real> link_of(Real ground_m, Real one_m, Real other_m) {
  // The millimetre keeps the loss finite where two drawn ends coincide.
  return {max(ground_m, 0.001), max(max(one_m, other_m), 1.0), max(min(one_m, other_m), 1.0)};
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real free_space_db(const Link<Real>& link, const Model& model) {
  return core::to_db(square(link.ground_m) + square(link.higher_m - link.lower_m)) +
         model.free_space_at_1_m_db;
}

/// The correction a(h) for a low antenna.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real height_gain_db(Real height_m, const Model& model) {
  const Real street_db = min(height_m, 10.0) * model.gain_db_per_m + model.gain_at_0_m_db;
  if (!any(height_m > 10.0)) return street_db;
  return street_db + max(2.0 * core::to_db(height_m * 0.1), 0.0);
}

/// The logarithm of the distance in kilometres, raised to the power alpha beyond 20 km.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real bent_decades(Real decades, Real higher_m, const Model& model) {
  const Real beyond = decades - std::log10(20.0);
  if (!any(beyond > 0.0)) return decades;
  const Real alpha =
      1.0 + (higher_m * 1.07e-3 + model.far_exponent) * exp(0.8 * log(max(beyond, 1e-30)));
  return select(beyond > 0.0, exp(alpha * log(max(decades, 1.0))), decades);
}

/// Between two ends outdoors.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real median_loss_db(const Link<Real>& link, const Model& model) {
  const Real mast_decades = log10(link.higher_m);
  const Real tall_decades = max(mast_decades, std::log10(30.0));
  const Real mast_gain_db = model.is_short_range ? height_gain_db(link.higher_m, model)
                                                 : 20.0 * (mast_decades - tall_decades);
  const Real at_1_km_db =
      model.at_1_km_db - 13.82 * tall_decades - height_gain_db(link.lower_m, model) - mast_gain_db;
  const Real db_per_decade = 44.9 - 6.55 * tall_decades;
  const Real decades = log10(link.ground_m * 0.001);
  const Real floor_db = free_space_db(link, model);
  const Real far_db = at_1_km_db + db_per_decade * bent_decades(decades, link.higher_m, model);
  if (!any(link.ground_m < 100.0)) return max(far_db, floor_db);

  const Real at_40_m_db = free_space_db(Link<Real>{40.0, link.higher_m, link.lower_m}, model);
  const Real share = (decades - std::log10(0.04)) * (1.0 / std::log10(2.5));
  const Real between_db = at_40_m_db + share * (at_1_km_db - db_per_decade - at_40_m_db);
  return select(link.ground_m <= 40.0, floor_db,
                max(select(link.ground_m < 100.0, between_db, far_db), floor_db));
}

/// The standard deviation of the loss, with this many ends indoors.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real shadowing_db(Real ground_m, Real indoor_ends,
                                                 const Model& model) {
  const Real rise = clamp_to((ground_m - 40.0) * (1.0 / 60.0), 0.0, 1.0);
  const Real fall = clamp_to((ground_m - 200.0) * (1.0 / 400.0), 0.0, 1.0);
  const Real outdoors_db =
      3.5 + rise * (model.peak_shadowing_db - 3.5) - fall * (model.peak_shadowing_db - 9.0);
  return sqrt(square(outdoors_db) + square(indoor_ends * wall_shadowing_db));
}

/// `environment`, `below_roofs`, `short_range` and `indoor_ends`.
[[nodiscard]] job::Keys keys();
/// Warns of a frequency outside the model's range.
[[nodiscard]] Conditions read_conditions(const job::Section& table, double freq_mhz);
/// Each warns, under this key, of what the model is not meant for.
void check_heights(const job::Section& table, std::string_view key, double lower_m, double higher_m,
                   const Model& model);
void check_distance(const job::Section& table, std::string_view key, double ground_m,
                    const Model& model);

}  // namespace guardband::radio::hata
