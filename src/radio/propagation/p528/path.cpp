#include <cmath>

#include "radio/propagation/p528/beyond_horizon.hpp"
#include "radio/propagation/p528/rays.hpp"
#include "radio/propagation/p528/two_rays.hpp"
#include "radio/propagation/p528/variability.hpp"

namespace guardband::radio::p528 {
namespace {

/// Eqs. (3-19) and (6-4). A study may put both ends in one place, so a ray is a metre at least.
double spreading_db(const Model& model, double ray_km) {
  return 32.45 + 2.0 * core::to_db(model.freq_mhz * max(ray_km, 0.001));
}

/// Eqs. (14-5) and (14-6).
double frequency_factor(double freq_mhz, double mean, double swing) {
  return freq_mhz > 1600.0 ? 1.05 : mean + swing * sin(5.22 * log10(freq_mhz / 200.0));
}

/// With a reflection of -1, this lag is the last at which two rays give the field of free space.
constexpr double handover_lag_turns = 1.0 / 6.0;

}  // namespace

Model::Model(double its_freq_mhz, Polarisation its_polarisation, Tracing its_tracing)
    : freq_mhz(its_freq_mhz),
      cube_root_freq(std::cbrt(freq_mhz)),
      polarisation(its_polarisation),
      tracing(its_tracing),
      gas_db_km(tabulate_gases(freq_mhz / 1000.0)),
      ground_admittance(surface_admittance(freq_mhz, polarisation)),
      rise_factor(frequency_factor(freq_mhz, 1.28, 0.21)),
      fall_factor(frequency_factor(freq_mhz, 1.23, 0.18)) {}

Path::Path(const Model& model, double low_height_m, double high_height_m)
    : model_(&model),
      low_(terminal_at(low_height_m / 1000.0, model.tracing)),
      high_(terminal_at(high_height_m / 1000.0, model.tracing)) {
  const DiffractionLine line = diffraction_line(model, low_, high_);
  horizon_loss_db_ = line.horizon_db;
  slope_db_km_ = line.slope_db_km;
  const double lossless_km = horizon_km() - line.horizon_db / line.slope_db_km;  // (3-7)
  earliest_handover_km_ =
      lossless_km < horizon_km() ? max(lossless_km, low_.horizon_km) : low_.horizon_km;
}

Prediction Path::at(double distance_km) {
  constexpr double margin_km = 0.001;
  return horizon_km() - distance_km > margin_km ? in_sight(distance_km) : out_of_sight(distance_km);
}

Path::Handover Path::find_handover() const {
  const double detour_km = handover_lag_turns * wavelength_km(*model_);
  TwoRays rays = TwoRays::at_distance(low_, high_, earliest_handover_km_);
  if (rays.detour_km() > detour_km) rays = TwoRays::at_detour(low_, high_, detour_km, rays);
  return {rays.distance_km(), rays.loss_db(*model_)};
}

Ray Path::direct_ray(double elevation_rad) {
  if (elevation_rad >= 0.0)
    return trace_upwards(*model_, low_.height_km, high_.height_km, cos(elevation_rad));
  constexpr double least_step_km = 0.0007;
  const double lowest_km = lowest_height_km(low_.height_km, cos(elevation_rad));
  Dip& dip = dips_[static_cast<std::size_t>(lowest_km / least_step_km) % dips_.size()];
  if (dip.lowest_km != lowest_km) {
    dip = {lowest_km, trace_upwards(*model_, lowest_km, low_.height_km) +
                          trace_upwards(*model_, lowest_km, high_.height_km)};
  }
  return dip.ray;
}

Prediction Path::in_sight(double distance_km) {
  const Model& model = *model_;
  const TwoRays rays = TwoRays::at_distance(low_, high_, distance_km);
  const auto [low_ray_rad, high_ray_rad] = rays.elevations_rad();
  const Ray ray = direct_ray(low_ray_rad);
  Prediction found{.free_space_db = spreading_db(model, rays.direct_km()),
                   .gas_db = ray.gas_db,
                   .low_ray_rad = low_ray_rad,
                   .high_ray_rad = high_ray_rad};

  const double lag_turns = rays.detour_km() / wavelength_km(model);
  if (distance_km > earliest_handover_km_ && lag_turns < handover_lag_turns) {
    if (!handover_) handover_ = find_handover();
    found.ground_db = std::lerp(  // (8-1)
        handover_->loss_db, horizon_loss_db_,
        (distance_km - handover_->distance_km) / (horizon_km() - handover_->distance_km));
  } else {
    found.ground_db = rays.loss_db(model);
  }

  const double lowering_db = set_long_term_variation(model, horizon_km(), distance_km, found);
  found.multipath_db = multipath_in_sight_db(
      model, {rays.reflected_share(model), lag_turns, lowering_db, ray.length_km});
  return found;
}

Path::Shadow Path::find_shadow() {
  const Model& model = *model_;
  Shadow shadow{
      in_sight(horizon_km() - 1.0).multipath_db,
      trace_upwards(model, 0.0, low_.height_km) + trace_upwards(model, 0.0, high_.height_km),
      slope_db_km_, 0.0, true};

  // Troposcatter takes over at the first whole km where it rises no faster than diffraction: eqs.
  // (3-8) to (3-13). It does not hold below 20 dB.
  constexpr int first_gap_km = 3;
  constexpr int last_gap_km = 102;
  constexpr double least_scatter_db = 20.0;
  double before_db = 0.0;
  int valid_count = 0;
  for (int gap_km = first_gap_km; gap_km <= last_gap_km; ++gap_km) {
    const double scatter_db = troposcatter(model, low_, high_, gap_km).loss_db;
    shadow.scatter_from_km = horizon_km() + gap_km;
    if (scatter_db >= least_scatter_db && ++valid_count > 1 &&
        scatter_db - before_db <= slope_db_km_) {
      // If it is already the stronger, the line of diffraction is turned to meet it.
      const double meeting_db_km = (before_db - horizon_loss_db_) / (gap_km - 1);
      shadow.keeps_diffraction = meeting_db_km >= slope_db_km_;
      shadow.slope_db_km = min(meeting_db_km, slope_db_km_);
      break;
    }
    before_db = scatter_db;
  }
  return shadow;
}

Prediction Path::out_of_sight(double distance_km) {
  const Model& model = *model_;
  if (!shadow_) shadow_ = find_shadow();
  const Shadow& shadow = *shadow_;
  const double gap_km = distance_km - horizon_km();
  const Scatter scatter = troposcatter(model, low_, high_, gap_km);
  const double diffraction_db = horizon_loss_db_ + shadow.slope_db_km * gap_km;  // (3-14)
  const bool scatters = distance_km >= shadow.scatter_from_km &&
                        (!shadow.keeps_diffraction || scatter.loss_db <= diffraction_db);

  const Ray climb = trace_upwards(model, 0.0, scatter.height_km);
  const Ray ray = shadow.to_horizons + climb + climb;
  Prediction found{
      .mode = scatters ? Mode::troposcatter : Mode::diffraction,
      .free_space_db = spreading_db(model, ray.length_km),  // (3-18)
      .gas_db = ray.gas_db,                                 // (3-17)
      .ground_db = scatters ? scatter.loss_db : diffraction_db,
      .low_ray_rad = -low_.dip_rad,
      .high_ray_rad = -high_.dip_rad,
      .multipath_db = multipath_out_of_sight_db(shadow.multipath_db, scatter.angle_rad)};
  set_long_term_variation(model, horizon_km(), distance_km, found);
  return found;
}

}  // namespace guardband::radio::p528
