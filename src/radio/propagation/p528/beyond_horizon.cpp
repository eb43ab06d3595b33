#include "radio/propagation/p528/beyond_horizon.hpp"

#include <cmath>
#include <numbers>

namespace guardband::radio::p528 {
namespace {

/// G(x) of Vogler, "Calculation of Groundwave Attenuation in the Far Diffraction Region", eq. (13).
double distance_term_db(double x_km) { return 0.05751 * x_km - core::to_db(x_km); }

/// F(x) of Gierhart and Johnson, "The IF-77 Electromagnetic Wave Propagation Model", eqs. (72) to
/// (75).
double height_term_db(double x_km, double admittance) {
  if (x_km > 2000.0) return distance_term_db(x_km);
  const double low_antenna_db = 4.0 * core::to_db(x_km) - 117.0;
  if (x_km > 200.0)
    return std::lerp(distance_term_db(x_km), low_antenna_db, 0.0134 * x_km * exp(-0.005 * x_km));
  const double log_admittance = log10(admittance);
  if (x_km * square(log_admittance) * -log_admittance >= 450.0) return max(low_antenna_db, -117.0);
  return 20.0 * log_admittance - 15.0 + 2.5e-5 * square(x_km) / admittance;
}

/// How fast a level ray leaves the ground at this height, per km: eqs. (11-7) to (11-13).
double curvature_per_km(double height_km) {
  constexpr double bending_per_km = 1.0 / true_radius_km - 1.0 / effective_radius_km;
  constexpr double scale_height_km = 1e-6 * surface_refractivity / bending_per_km;
  return 1.0 / true_radius_km - bending_per_km * exp(-height_km * (1.0 / scale_height_km));
}

/// The height and the angle, after the rays have each run this far from their horizons: eqs.
/// (11-10) to (11-19). A first pass finds the heights at which the second takes the curvature.
Scatter crossing_of_rays(double run_km) {
  constexpr double at_ground = 1.0 / effective_radius_km;
  const double run_km2 = square(run_km);
  const double rough_middle = curvature_per_km(run_km2 * at_ground / 8.0);
  const double rough_end = curvature_per_km(run_km2 * at_ground / 2.0);
  const double middle =
      curvature_per_km((7.0 * at_ground + 6.0 * rough_middle - rough_end) * run_km2 / 96.0);
  const double end = curvature_per_km((at_ground + 2.0 * rough_middle) * run_km2 / 6.0);
  return {.height_km = (at_ground + 2.0 * middle) * run_km2 / 6.0,
          .angle_rad = (at_ground + 4.0 * middle + end) * run_km / 3.0};
}

/// From an end to its horizon, in a straight line over the effective Earth: eq. (11-24).
double horizon_ray_km(const Terminal& end) {
  return sqrt(end.effective_km * (2.0 * effective_radius_km + end.effective_km));
}

/// S_v, as a ratio: eqs. (11-32) to (11-38). `height_phases` are the two rho.
double volume_term(double asymmetry, double eta, std::array<double, 2> height_phases) {
  const double symmetry = 1.0 - square(asymmetry);
  double b = 6.0 + 8.0 * square(asymmetry);
  double cross_term = 2.0 * symmetry;
  double gain = 1.0;
  double c = 12.0 / (1.0 + 2.0 * std::numbers::sqrt2 / (height_phases[0] + height_phases[1]));
  for (std::size_t end = 0; end < 2; ++end) {
    const double own_asymmetry = end == 0 ? asymmetry : -asymmetry;
    const double x2 = square(square(1.0 + own_asymmetry) * eta);
    const double x_share = x2 / (x2 + square(height_phases[end]));
    b += 8.0 * (1.0 - own_asymmetry) * x_share * (1.0 - x_share);
    cross_term *= 1.0 + 2.0 * x_share;
    gain *= 1.0 + x2 / square(height_phases[end]);
    c *= square(1.0 + std::numbers::sqrt2 / height_phases[end]);
  }
  return (square(symmetry * eta) + (b + cross_term) * eta) * gain + c;
}

}  // namespace

double surface_admittance(double freq_mhz, Polarisation polarisation) {
  const double loss_factor = ground_loss_factor(freq_mhz);
  const double horizontal =
      0.01778 / (std::cbrt(freq_mhz) * sqrt(std::hypot(ground_permittivity - 1.0, loss_factor)));
  return polarisation == Polarisation::horizontal
             ? horizontal
             : horizontal * std::hypot(ground_permittivity, loss_factor);
}

/// It goes through the losses at two distances beyond the horizon: eqs. (3-2) to (3-6).
DiffractionLine diffraction_line(const Model& model, const Terminal& low, const Terminal& high) {
  static const double unit_at_1_mhz_km = std::cbrt(square(effective_radius_km));
  const double unit_km = unit_at_1_mhz_km / model.cube_root_freq;
  const double scale = (1.607 - model.ground_admittance) * model.cube_root_freq;
  const double horizon_km = low.horizon_km + high.horizon_km;
  const double near_db = distance_term_db(scale * (horizon_km + 0.5 * unit_km));
  const double far_db = distance_term_db(scale * (horizon_km + 1.5 * unit_km));
  const double heights_db = height_term_db(scale * low.horizon_km, model.ground_admittance) +
                            height_term_db(scale * high.horizon_km, model.ground_admittance);
  return {near_db - 0.5 * (far_db - near_db) - heights_db - 20.0, (far_db - near_db) / unit_km};
}

Scatter troposcatter(const Model& model, const Terminal& low, const Terminal& high, double gap_km) {
  if (gap_km <= 0.0) return {};
  Scatter scatter = crossing_of_rays(gap_km / 2.0);
  const double height_km = scatter.height_km;

  // Eqs. (11-20) to (11-23).
  const double epsilon_1 = polynomial(surface_refractivity, 0.031, -0.00232, 5.67e-6);
  const double epsilon_2 = polynomial(surface_refractivity, 6.6, -0.06, 0.0002);
  const double steepening =
      1.0 + epsilon_1 * exp(-min(square(square(height_km) * height_km / 64.0), 35.0));
  const double decay_per_km = 0.1424 * steepening;
  const double efficiency_db = 83.1 - epsilon_2 / (1.0 + 0.07716 * square(height_km)) +
                               20.0 * std::numbers::log10e * decay_per_km * height_km;

  // Eqs. (11-25) to (11-31).
  const double low_km = horizon_ray_km(low);
  const double high_km = horizon_ray_km(high);
  const double length_km = low_km + high_km + gap_km;
  const double phase_per_km = scatter.angle_rad * model.freq_mhz / 0.0477;
  const double volume = volume_term(
      (low_km - high_km) / length_km, decay_per_km * scatter.angle_rad * length_km / 2.0,
      {2.0 * phase_per_km * low.effective_km, 2.0 * phase_per_km * high.effective_km});
  scatter.loss_db = efficiency_db + core::to_db(volume * phase_per_km * square(scatter.angle_rad) /
                                                (length_km * square(square(steepening))));
  return scatter;
}

}  // namespace guardband::radio::p528
