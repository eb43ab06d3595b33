#include "radio/propagation/p528/two_rays.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <complex>
#include <cstdint>
#include <stdexcept>

namespace guardband::radio::p528 {
namespace {

/// Fresnel's coefficient is (facing - within) / (facing + within): eqs. (9-1) to (9-8).
struct Reflection {
  Reflection(const Model& model, double sin_grazing) : facing(sin_grazing) {
    const double loss_factor = ground_loss_factor(model.freq_mhz);
    const double real_square = ground_permittivity - 1.0 + square(sin_grazing);
    const double real = sqrt((sqrt(square(real_square) + square(loss_factor)) + real_square) / 2.0);
    within = {real, loss_factor / (2.0 * real)};
    if (model.polarisation == Polarisation::vertical)
      facing = {ground_permittivity * sin_grazing, loss_factor * sin_grazing};
  }

  [[nodiscard]] double magnitude() const {
    const auto power = [](std::complex<double> z) { return square(z.real()) + square(z.imag()); };
    return sqrt(power(facing - within) / power(facing + within));
  }

  /// Eqs. (9-9) to (9-11). For vertical polarisation both reference programs have the permittivity
  /// in the imaginary part above the line, where Fresnel has the loss factor. We follow them.
  [[nodiscard]] double phase_rad(Polarisation polarisation) const {
    const std::complex<double> above(facing.real(),
                                     polarisation == Polarisation::vertical ? facing.real() : 0.0);
    return std::arg(above - within) - std::arg(facing + within);
  }

  std::complex<double> facing;
  std::complex<double> within;
};

}  // namespace

TwoRays::TwoRays(const Terminal& low, const Terminal& high, double tan_grazing)
    : tan_grazing_(tan_grazing),
      cos_grazing_(1.0 / sqrt(1.0 + square(tan_grazing))),
      sin_grazing_(tan_grazing * cos_grazing_),
      radius_km_(true_radius_km /  // (7-1) to (7-3)
                 (1.0 + (true_radius_km / effective_radius_km - 1.0) * cos_grazing_)),
      low_(leg_to(low)),
      high_(leg_to(high)) {}

/// Eqs. (7-4) to (7-9), by the triangle's sides, which keeps the digits of a small angle.
TwoRays::Leg TwoRays::leg_to(const Terminal& end) const {
  const double bending =
      (radius_km_ - true_radius_km) * (1.0 / (effective_radius_km - true_radius_km));
  const double height_km = end.height_km + (end.effective_km - end.height_km) * bending;
  const double tangent_km2 = height_km * (2.0 * radius_km_ + height_km);
  const double behind_km = radius_km_ * sin_grazing_;
  const double length_km = tangent_km2 / (sqrt(square(behind_km) + tangent_km2) + behind_km);
  return {length_km, asin(length_km * cos_grazing_ / (radius_km_ + height_km))};
}

TwoRays TwoRays::at_distance(const Terminal& low, const Terminal& high, double distance_km) {
  // This is the tangent of the grazing angle for ends of one height, and nearly so for any others.
  // The secant method therefore needs few steps on it.
  const double per_horizon_km2 = 1.0 / square(low.horizon_km + high.horizon_km);
  const auto guess_of = [&](double length_km) {
    return (low.effective_km + high.effective_km) * (1.0 / length_km - length_km * per_horizon_km2);
  };
  constexpr double least_distance_km = 1e-6;
  constexpr double tolerance = 1e-7;
  constexpr int most_steps = 50;
  const double wanted_km = max(distance_km, least_distance_km);
  const double wanted_guess = guess_of(wanted_km);

  double last_tan = 0.0;
  double last_guess = 0.0;
  double tan_grazing = wanted_guess;
  for (int step = 0; step < most_steps; ++step) {
    TwoRays rays(low, high, tan_grazing);
    rays.is_overhead_ = distance_km == 0.0;
    if (abs(rays.distance_km() - wanted_km) <= tolerance * wanted_km) return rays;
    const double guess = guess_of(rays.distance_km());
    const double change = (wanted_guess - guess) * (tan_grazing - last_tan) / (guess - last_guess);
    last_tan = tan_grazing;
    last_guess = guess;
    tan_grazing = max(tan_grazing + change, tan_grazing / 4.0);
  }
  throw std::runtime_error("P.528 finds no ray for this distance");
}

TwoRays TwoRays::at_detour(const Terminal& low, const Terminal& high, double detour_km,
                           const TwoRays& nearer) {
  // Near the horizon the detour grows as the square of the angle.
  const auto excess = [&](double tan_grazing) {
    return sqrt(TwoRays(low, high, tan_grazing).detour_km()) - sqrt(detour_km);
  };
  constexpr int bits = 26;
  std::uintmax_t most_steps = 100;
  const auto [from, to] = boost::math::tools::toms748_solve(
      excess, 0.0, nearer.tan_grazing_, boost::math::tools::eps_tolerance<double>(bits),
      most_steps);
  return {low, high, (from + to) / 2.0};
}

double TwoRays::direct_km() const {  // (7-13)
  return sqrt(square((high_.length_km + low_.length_km) * cos_grazing_) +
              square((high_.length_km - low_.length_km) * sin_grazing_));
}

double TwoRays::detour_km() const {  // (7-15)
  return 4.0 * low_.length_km * high_.length_km * square(sin_grazing_) /
         (direct_km() + low_.length_km + high_.length_km);
}

std::array<double, 2> TwoRays::elevations_rad() const {  // (7-12), (7-16) and (7-17)
  const double slope_rad =
      atan(tan_grazing_ * (high_.length_km - low_.length_km) / (high_.length_km + low_.length_km));
  return {slope_rad - low_.angle_rad, -slope_rad - high_.angle_rad};
}

double TwoRays::reflected_share(const Model& model) const {  // (8-3) to (8-7)
  const double reflected_km = low_.length_km + high_.length_km;
  const double magnitude = Reflection(model, sin_grazing_).magnitude();
  // Straight overhead eq. (7-14) is 0/0, and the official tables leave out the ratio of the
  // lengths.
  if (is_overhead_) return magnitude;
  const double share = magnitude * direct_km() / reflected_km;
  if (tan_grazing_ >= 0.1) return share;
  const double spread = 2.0 * low_.length_km * high_.length_km / (reflected_km * radius_km_);
  return share / sqrt(1.0 + spread * (sin_grazing_ + 1.0 / sin_grazing_) + square(spread));
}

double TwoRays::loss_db(const Model& model) const {  // (8-8) to (8-12)
  const double lag_turns = detour_km() / wavelength_km(model);
  // Only the last lobe before the horizon is followed.
  if (lag_turns > 0.5) return 0.0;
  const double share = reflected_share(model);
  const double lag_rad =
      2.0 * core::pi * lag_turns + Reflection(model, sin_grazing_).phase_rad(model.polarisation);
  return -core::to_db(min(1.0 + share * (share + 2.0 * cos(lag_rad)), 1.0));
}

}  // namespace guardband::radio::p528
