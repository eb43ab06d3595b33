#pragma once

// What any path model may have added to it: clutter, building entry, and the Earth in the way.

#include <optional>
#include <variant>
#include <vector>

#include "guardband/core/normal.hpp"
#include "guardband/radio/propagation/p2108.hpp"
#include "guardband/radio/propagation/p2109.hpp"
#include "guardband/radio/propagation/p452/height_gain.hpp"
#include "scene/paths/geometry.hpp"
#include "scene/paths/path_model.hpp"

namespace guardband::scene {

/// Rec. ITU-R P.2108-1, §3.2.
struct GroundClutter {
  radio::TerrestrialClutter model;
  double ends = 1.0;
  bool ends_share_a_draw = false;
};

/// Rec. ITU-R P.2108-1, §3.3.
struct SlantClutter {
  double k1 = 0.0;
};

/// Rec. ITU-R P.2108-2, §3.3.
struct SlantClutterByHeight {
  double freq_ghz = 0.0;
  double clutter_height_m = 0.0;
  std::vector<std::pair<double, radio::HeightAwareClutter>> by_usual_height_m{};

  [[nodiscard]] radio::HeightAwareClutter at(double height_m) const {
    return {freq_ghz, max(height_m, 1.0), clutter_height_m};
  }
  [[nodiscard]] double operator()(double height_m, double elevation_deg, double probability) const {
    return radio::slant_clutter_db(elevation_deg, probability, at(height_m));
  }
};

/// Fernandes and Linhares' model as Anatel uses it (annex E, eqs. 16 to 19), with the corrections
/// that docs/methods/separation.md lists.
struct ClutterClass {
  double height_m = 0.0;
  double distance_km = 0.0;
  double shadowing_db = 0.0;
  double freq_ghz = 0.0;
};

struct Surroundings {
  std::variant<std::monostate, GroundClutter, SlantClutter, SlantClutterByHeight, ClutterClass>
      clutter{};
  double clutter_height_m = 0.0;  ///< As stated, or the usual one; only for a slant path.
  double cluttered_share = 1.0;
  bool clutter_may_be_gain = true;

  std::optional<radio::BuildingEntry> building_entry{};
  double indoor_loss_db = 0.0;  ///< In place of that.

  bool hides_remote_below_horizon = false;
  bool follows_ray = false;  ///< Whether the path has a ray that is not the query's straight line.

  [[nodiscard]] bool has_clutter() const { return clutter.index() != 0; }
  [[nodiscard]] bool has_slant_clutter() const {
    return std::holds_alternative<SlantClutter>(clutter) ||
           std::holds_alternative<SlantClutterByHeight>(clutter);
  }
  [[nodiscard]] bool has_ground_clutter() const { return has_clutter() && !has_slant_clutter(); }
  [[nodiscard]] bool has_building() const { return building_entry || indoor_loss_db > 0.0; }
  [[nodiscard]] bool is_empty() const {
    return !has_clutter() && !has_building() && !hides_remote_below_horizon;
  }
};

[[nodiscard]] job::Keys surroundings_keys();
/// `is_slant` chooses between the two forms of P.2108. The editions used are added to `editions`.
[[nodiscard]] Surroundings read_surroundings(const job::Section& path, const PathSetting& setting,
                                             const UsualSurroundings& usual, bool is_slant,
                                             std::vector<results::ModelEdition>& editions);
[[nodiscard]] std::optional<radio::BuildingEntry> read_building_entry(
    const job::Section& path, double freq_mhz, bool is_usual,
    std::vector<results::ModelEdition>& editions);

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real clutter_db(const GroundClutter& clutter,
                                               const PathQuery<Real>& query) {
  const Real distance_km = query.slant_m * 0.001;
  const Real ends = radio::cluttered_ends(distance_km, clutter.ends);
  const Real near_db = radio::terrestrial_clutter_db(
      distance_km, core::normal_quantile(query.draws.clutter), clutter.model);
  if (clutter.ends_share_a_draw || clutter.ends == 1.0) return ends * near_db;
  const Real far_db = radio::terrestrial_clutter_db(
      distance_km, core::normal_quantile(query.draws.far_clutter), clutter.model);
  return min(ends, 1.0) * near_db + max(ends - 1.0, 0.0) * far_db;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real clutter_db(const ClutterClass& clutter,
                                               const PathQuery<Real>& query) {
  constexpr double from_km = 0.04;
  const Real ramp = (query.ground_m * 0.001 - from_km) / (10.0 * clutter.distance_km - from_km);
  return clamp_to(ramp, 0.0, 1.0) * radio::p452::clutter_loss_db(query.height_m, clutter.height_m,
                                                                 clutter.distance_km,
                                                                 clutter.freq_ghz) +
         clutter.shadowing_db * core::normal_quantile(query.draws.clutter);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real clutter_db(const SlantClutterByHeight& clutter,
                                               const PathQuery<Real>& query, Real elevation_deg) {
  for (const auto& [height_m, model] : clutter.by_usual_height_m) {
    if (all(query.height_m == height_m))
      return radio::slant_clutter_db(elevation_deg, query.draws.clutter, model);
  }
  return each_lane(clutter, query.height_m, elevation_deg, query.draws.clutter);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real clutter_db(const Surroundings& around,
                                               const PathQuery<Real>& query, Real elevation_deg) {
  Real loss_db = 0.0;
  if (const auto* slant = std::get_if<SlantClutter>(&around.clutter)) {
    loss_db = radio::slant_clutter_db(radio::slant_clutter_at(elevation_deg, slant->k1),
                                      query.draws.clutter);
  } else if (const auto* by_height = std::get_if<SlantClutterByHeight>(&around.clutter)) {
    loss_db = clutter_db(*by_height, query, elevation_deg);
  } else if (const auto* ground = std::get_if<GroundClutter>(&around.clutter)) {
    loss_db = clutter_db(*ground, query);
  } else if (const auto* by_class = std::get_if<ClutterClass>(&around.clutter)) {
    loss_db = clutter_db(*by_class, query);
  }
  if (!around.clutter_may_be_gain) loss_db = max(loss_db, 0.0);
  if (around.cluttered_share == 1.0) return loss_db;
  const Real draw =
      around.has_slant_clutter() ? query.draws.far_clutter : query.draws.has_ground_clutter;
  return select(draw < around.cluttered_share, loss_db, Real(0.0));
}

template <class Real>
GUARDBAND_INLINE void add_surroundings(const Surroundings& around, const PathQuery<Real>& query,
                                       PathLoss<Real>& loss) {
  const Real elevation_deg = around.follows_ray ? loss.local_ray_deg : query.elevation_deg;
  loss.clutter_db += clutter_db(around, query, elevation_deg);
  loss.building_db += query.indoors * around.indoor_loss_db;
  if (around.building_entry && any(query.indoors > 0.0)) {
    loss.building_db +=
        query.indoors * radio::building_entry_db(elevation_deg,
                                                 core::normal_quantile(query.draws.building),
                                                 *around.building_entry);
  }
  if (around.hides_remote_below_horizon) {
    loss.basic_db = select(is_below_horizon(query), Real(blocked_loss_db), loss.basic_db);
  }
}

}  // namespace guardband::scene
