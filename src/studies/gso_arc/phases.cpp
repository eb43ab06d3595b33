#include "studies/gso_arc/phases.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "guardband/core/units.hpp"
#include "guardband/geo/geostationary.hpp"
#include "guardband/radio/antenna/direction.hpp"

namespace guardband::studies::gso_arc {
namespace {

/// Tries a range in even steps, and then ever nearer about the best.
double place_of_peak(double from, double to, int step_count, int halving_count,
                     const std::function<double(double)>& height) {
  double best = from;
  double best_height = height(from);
  const auto consider = [&](double place) {
    const double own = height(place);
    if (own > best_height) best = place;
    best_height = std::max(best_height, own);
  };
  double step = (to - from) / step_count;
  for (int i = 1; i <= step_count; ++i) consider(from + i * step);
  for (int i = 0; i < halving_count; ++i) {
    step /= 2.0;
    for (const double place : {best - step, best + step}) consider(std::clamp(place, from, to));
  }
  return best;
}

/// How far east or west of the receiver a satellite can be, and not have set.
double horizon_longitude_deg(const SinCos<double>& lat) {
  const double radius_m = spherical_earth.radius_m;
  const double cosine = radius_m / (radius_m + spherical_earth.orbit_height_m) / lat.cos;
  return std::max(core::to_degrees(std::acos(std::min(cosine, 1.0))) - 1e-6, 0.0);
}

}  // namespace

std::vector<Cell> at_likely_worst_phases(const Scenario& scenario, Cell cell) {
  if (!scenario.phase_span_deg) return {cell};
  const double span_deg = *scenario.phase_span_deg;
  const SinCos<double> lat = radio::sin_cos_deg(cell.lat_deg);
  const radio::Direction<double> boresight =
      radio::along(radio::facing_deg(cell.azimuth_deg, scenario.elevation_deg));
  const double horizon_deg = horizon_longitude_deg(lat);
  const auto cosine_off_axis = [&](double longitude_deg) {
    const geo::SkyLine line =
        geo::line_to_geostationary(spherical_earth, lat, 0.0, radio::sin_cos_deg(longitude_deg));
    return (line.north_m * boresight.x + line.east_m * boresight.y + line.up_m * boresight.z) /
           std::hypot(line.north_m, line.east_m, line.up_m);
  };
  const double nearest_deg = place_of_peak(-horizon_deg, horizon_deg, 32, 16, cosine_off_axis);
  const auto at_phase = [&](double longitude_deg) {
    return Cell{cell.lat_deg, cell.azimuth_deg,
                longitude_deg - span_deg * std::floor(longitude_deg / span_deg)};
  };
  const auto level = [&](Cell moved) { return scenario.interference(moved).deterministic; };
  // The sum is smooth in the phase, but for a satellite that passes the beam, rises or sets.
  std::vector cells{at_phase(nearest_deg), at_phase(horizon_deg), at_phase(-horizon_deg),
                    at_phase(place_of_peak(
                        nearest_deg - span_deg / 2.0, nearest_deg + span_deg / 2.0, 6, 4,
                        [&](double longitude_deg) { return level(at_phase(longitude_deg)); }))};
  // Just outside the main lobe the gain is random, and may then pass that within it.
  const double edge_cosine =
      std::cos(core::to_radians(scenario.receiver.antenna.pattern->main_lobe_edge_deg() + 1e-4));
  for (double outside_deg : {-horizon_deg, horizon_deg}) {
    double inside_deg = nearest_deg;
    if (cosine_off_axis(inside_deg) < edge_cosine || cosine_off_axis(outside_deg) > edge_cosine)
      continue;
    for (int halving = 0; halving < 24; ++halving) {
      const double middle_deg = std::midpoint(inside_deg, outside_deg);
      (cosine_off_axis(middle_deg) > edge_cosine ? inside_deg : outside_deg) = middle_deg;
    }
    cells.push_back(at_phase(outside_deg));
  }
  std::iter_swap(cells.begin(), std::ranges::max_element(cells, {}, level));
  return cells;
}

}  // namespace guardband::studies::gso_arc
