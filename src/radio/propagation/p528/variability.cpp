#include "radio/propagation/p528/variability.hpp"

#include <cmath>
#include <limits>

#include "guardband/radio/propagation/p452/climate.hpp"
#include "radio/propagation/between_nodes.hpp"
#include "radio/propagation/p528/nakagami_rice.hpp"

namespace guardband::radio::p528 {
namespace {

/// A curve of the continental temperate climate, by the effective distance: Rice, Longley, Norton
/// and Barsis, "Transmission Loss Predictions for Tropospheric Communication Circuits", Tables
/// III.3 to III.5.
struct ClimateCurve {
  std::array<double, 3> factors;
  std::array<double, 3> powers;
  double far_db;
  double peak_db;

  [[nodiscard]] double at(double distance_km) const {
    const auto term = [&](std::size_t i) { return factors[i] * std::pow(distance_km, powers[i]); };
    const double tail_db = far_db + (peak_db - far_db) * exp(-term(1));
    return tail_db + (term(0) - tail_db) * exp(-term(2));
  }
};

constexpr std::array<ClimateCurve, 3> median_rise_and_fall{
    {{{1.59e-5, 1.56e-11, 2.77e-8}, {2.32, 4.08, 3.25}, 0.0, 3.9},
     {{5.25e-4, 1.57e-6, 4.70e-7}, {1.97, 2.31, 2.90}, 5.4, 10.0},
     {{2.93e-4, 3.78e-8, 1.02e-7}, {2.00, 2.88, 3.15}, 3.2, 8.2}}};

std::array<double, 3> climate_db(double effective_km, Tracing tracing) {
  const auto& [median, rise, fall] = median_rise_and_fall;
  if (tracing == Tracing::by_layers)
    return {median.at(effective_km), rise.at(effective_km), fall.at(effective_km)};

  // The curves are level by the end of these tables.
  const auto tabulated = [](const ClimateCurve& curve) {
    return core::Lookup({0.0, 2000.0, 2000}, [&](double node_km) { return curve.at(node_km); });
  };
  static const std::array tables{tabulated(median), tabulated(rise), tabulated(fall)};
  return {core::interpolate(tables[0], effective_km), core::interpolate(tables[1], effective_km),
          core::interpolate(tables[2], effective_km)};
}

/// A steep ray leaves the weather behind: eq. (13-1).
double weather_weight(double elevation_rad) {
  if (elevation_rad <= 0.0) return 1.0;
  if (elevation_rad >= 1.0) return 0.0;
  return 0.5 - atan(2.0 * core::to_db(32.0 * elevation_rad)) / core::pi;
}

/// From 1 down to 0.1 along half a cosine, as its argument goes from 0 to 1.
double taper(double progress) {
  if (progress <= 0.0) return 1.0;
  return progress >= 1.0 ? 0.1 : 0.55 + 0.45 * cos(core::pi * progress);
}

constexpr std::array<double, fades_db.size()> deepest_fades_db = [] {
  std::array<double, fades_db.size()> column{};
  for (std::size_t row = 0; row < column.size(); ++row) column[row] = fades_db[row].back();
  return column;
}();

}  // namespace

double set_long_term_variation(const Model& model, double horizon_km, double distance_km,
                               Prediction& prediction) {
  // Eqs. (14-1) to (14-4). The first is 65 (100 / f)^(1/3).
  const double knee_km = horizon_km + 301.70327418 / model.cube_root_freq;
  const double effective_km =
      distance_km <= knee_km ? 130.0 * distance_km / knee_km : 130.0 + distance_km - knee_km;
  const auto [median_db, rise_db, fall_db] = climate_db(effective_km, model.tracing);

  // Eqs. (14-20) to (14-25).
  const double weight = weather_weight(prediction.low_ray_rad);
  prediction.rise_db = weight * rise_db * model.rise_factor;
  prediction.fall_db = weight * fall_db * model.fall_factor;
  const double lowering_db =
      max(weight * median_db + prediction.rise_db - prediction.ground_db - 3.0, 0.0);
  prediction.median_gain_db = weight * median_db - lowering_db;
  return lowering_db;
}

double multipath_in_sight_db(const Model& model, const SightMultipath& path) {  // (13-2) to (13-9)
  const double reflected =
      path.reflected_share * taper(path.lowering_db / 9.0) * taper(1.5 - 3.0 * path.lag_turns);
  const double deepest_db = core::to_db(model.freq_mhz * square(path.ray_km) * path.ray_km) - 84.26;
  const double by_air_db = place_among(deepest_fades_db, deepest_db).held().of(fading_ratios_db);
  return core::to_db(square(reflected) + square(0.01) + core::from_db(by_air_db));
}

/// The fading is Rayleigh's once the rays cross at 1.5 degrees.
double multipath_out_of_sight_db(double at_horizon_db, double scatter_angle_rad) {
  return std::lerp(at_horizon_db, fading_ratios_db.back(),
                   min(scatter_angle_rad / core::to_radians(1.5), 1.0));
}

TimeTerms::TimeTerms(double time_pct) : most_gain_db(std::numeric_limits<double>::infinity()) {
  const double pct = clamp_to(time_pct, time_range_pct.min, time_range_pct.max);
  const NodePlace place = place_among(fading_times_pct, pct);
  column = place.below;
  column_fraction = place.fraction;
  if (pct < 10.0) {
    // At 1, 2, 5 and 10 %, which are also the first columns of the fades.
    deviate = place.of(std::array{1.9507, 1.7166, 1.3265, 1.0});
    most_gain_db = place.of(std::array{5.0, 4.5, 3.7, 0.0});
  } else if (pct != 50.0) {
    static const double at_10_pct = p452::inverse_normal(1.0);
    deviate =
        std::copysign(p452::inverse_normal(log10(min(pct, 100.0 - pct))) / at_10_pct, 50.0 - pct);
  }
}

double Prediction::loss_db(const TimeTerms& time) const {
  const double weather_db = min(time.deviate * (time.deviate > 0.0 ? rise_db : fall_db),
                                time.most_gain_db + ground_db - median_gain_db);
  const NodePlace column{time.column, time.column_fraction};
  const NodePlace row = place_among(fading_ratios_db, multipath_db).held();
  const double fade_db =
      row.between(column.of(fades_db[row.below]), column.of(fades_db[row.below + 1]));
  const double gain_db =
      median_gain_db + std::copysign(sqrt(square(weather_db) + square(fade_db)), time.deviate);
  return free_space_db + gas_db + ground_db - gain_db;  // (3-20)
}

}  // namespace guardband::radio::p528
