#include "radio/propagation/p452/radial_survey.hpp"

#include "radio/propagation/p452/clutter.hpp"

namespace guardband::radio::p452 {

RadialSurvey::RadialSurvey(std::span<const double> ground_m, std::span<const double> cover_m,
                           double step_km, double tx_height_m, double radius_km,
                           double wavelength_m)
    : ground_m_(ground_m),
      tops_m_(ground_m),
      step_km_(step_km),
      tx_amsl_m_(ground_m.front() + tx_height_m),
      radius_km_(radius_km),
      wavelength_m_(wavelength_m),
      fit_(ground_m.front()),
      flat_(0.0, tx_amsl_m_, ground_m.size()),
      bare_{{500.0 / radius_km, tx_amsl_m_, ground_m.size()}},
      covered_{{500.0 / radius_km, tx_amsl_m_, cover_m.size()}},
      beta_{{500.0 / beta_radius_km, tx_amsl_m_, ground_m.size()}},
      beyond_horizon_(ground_m.size()),
      ground_tree_(ground_m, step_km) {
  beyond_horizon_.restart(0.0, ground_m.front(), 0);
  if (cover_m.empty()) return;
  while (from_tx_km(bare_count_ + 1) < cover_gap_km) ++bare_count_;
  cover_tops_m_.assign(ground_m.begin(), ground_m.end());
  for (std::size_t i = bare_count_ + 1; i < cover_m.size(); ++i) cover_tops_m_[i] += cover_m[i];
  tops_m_ = cover_tops_m_;
  cover_tree_.emplace(tops_m_, step_km);
}

void RadialSurvey::advance_to(std::size_t end) {
  for (; end_ < end; ++end_) {
    fit_.extend(from_tx_km(end_ + 1), ground_m_[end_ + 1]);
    if (end_ == 0) continue;
    flat_.add(from_tx_km(end_), ground_m_[end_], end_);
    bare_.skyline.add(from_tx_km(end_), ground_m_[end_], end_);
  }
  while (last_covered_ + bare_count_ + 1 < end) {
    const std::size_t sample = ++last_covered_;
    beta_.skyline.add(from_tx_km(sample), tops_m_[sample], sample);
    if (cover_tree_) covered_.skyline.add(from_tx_km(sample), tops_m_[sample], sample);
  }
}

double RadialSurvey::covered_nu(Edges& edges, const Geometry<double>& path, double ray_m_km) {
  const Ray ray = edges.skyline.ray(path, ray_m_km);
  double tx_slope_m_km = edges.skyline.tx_slope_m_km(ray);
  double rx_slope_m_km = -unbounded;
  double nu = -unbounded;
  for (std::size_t bare = last_covered_ + 1; bare < end_; ++bare) {
    const double x_km = from_tx_km(bare);
    const double rise_m = ray.rise_m(x_km, ground_m_[bare]);
    tx_slope_m_km = std::max(tx_slope_m_km, rise_m / x_km);
    rx_slope_m_km = std::max(rx_slope_m_km, rise_m / (ray.length_km - x_km));
    nu = std::max(nu, edge_nu(rise_m, x_km, ray.length_km, wavelength_m_));
  }
  if (tx_slope_m_km > 0.0) {
    if (!edges.skyline.empty()) {
      rx_slope_m_km = std::max(rx_slope_m_km, edges.skyline.rx_horizon(ray).slope_m_km);
    }
    return crossing_nu(tx_slope_m_km, rx_slope_m_km, ray.length_km, wavelength_m_);
  }
  if (edges.skyline.empty()) return nu;
  edges.nearest =
      (cover_tree_ ? *cover_tree_ : ground_tree_).nearest(ray, last_covered_, edges.nearest);
  const double x_km = from_tx_km(edges.nearest);
  return std::max(
      nu, edge_nu(ray.rise_m(x_km, tops_m_[edges.nearest]), x_km, ray.length_km, wavelength_m_));
}

/// The transmitter's horizon only ever moves out, to the newest sample, so no sample joins the tree
/// twice.
const HullVertex& RadialSurvey::roughest(double slope_m_km, std::size_t first, std::size_t last) {
  if (beyond_horizon_.first_sample() != first) {
    beyond_horizon_.restart(from_tx_km(first), ground_m_[first], first);
  }
  for (std::size_t sample = beyond_horizon_.last_sample() + 1; sample <= last; ++sample) {
    beyond_horizon_.add(from_tx_km(sample), ground_m_[sample]);
  }
  return beyond_horizon_.highest_over(slope_m_km, last);
}

void RadialSurvey::describe(std::size_t end, double rx_height_m, Geometry<double>& path) {
  advance_to(end);
  path.length_km = from_tx_km(end);
  path.tx_amsl_m = tx_amsl_m_;
  path.rx_amsl_m = ground_m_[end] + rx_height_m;
  const double ray_m_km = (path.rx_amsl_m - tx_amsl_m_) / path.length_km;

  const Ray level_ray = flat_.ray(path, ray_m_km);
  Obstruction obstruction{.tx_slope_m_km = flat_.tx_slope_m_km(level_ray)};
  if (obstruction.tx_slope_m_km > 0.0) {
    obstruction.height_m = flat_.highest_rise_m(level_ray);
    obstruction.rx_slope_m_km = flat_.rx_horizon(level_ray).slope_m_km;
  }
  const DuctSurface surface = fit_.describe(obstruction, path);

  const Ray ray = bare_.skyline.ray(path, ray_m_km);
  const double tx_slope_m_km = bare_.skyline.tx_slope_m_km(ray);
  Skyline::Horizon rx_horizon{};
  HullVertex summit{};
  if (tx_slope_m_km > 0.0) {
    const std::size_t tx_horizon = bare_.skyline.tx_horizon();
    rx_horizon = bare_.skyline.rx_horizon(ray);
    path.tx_horizon_km = from_tx_km(tx_horizon);
    path.median_nu =
        crossing_nu(tx_slope_m_km, rx_horizon.slope_m_km, ray.length_km, wavelength_m_);
    summit = roughest(surface.slope_m_km, tx_horizon, std::max(tx_horizon, rx_horizon.sample));
  } else {
    rx_horizon.sample = bare_.nearest = ground_tree_.nearest(ray, end - 1, bare_.nearest);
    summit = {from_tx_km(bare_.nearest), ground_m_[bare_.nearest]};
    path.tx_horizon_km = summit.x;
    path.median_nu =
        edge_nu(ray.rise_m(summit.x, summit.y), summit.x, ray.length_km, wavelength_m_);
  }
  describe_horizon_angles(tx_slope_m_km, rx_horizon.slope_m_km, radius_km_, path);
  path.rx_horizon_km = path.length_km - from_tx_km(rx_horizon.sample);
  path.roughness_m = summit.y - (surface.tx_amsl_m + surface.slope_m_km * summit.x);  // (171)

  if (cover_tree_) path.median_nu = covered_nu(covered_, path, ray_m_km);
  path.beta_nu = covered_nu(beta_, path, ray_m_km);
}

}  // namespace guardband::radio::p452
