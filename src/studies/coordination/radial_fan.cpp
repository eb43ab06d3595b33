#include "studies/coordination/radial_fan.hpp"

#include <algorithm>

namespace guardband::studies::coordination {
namespace {

/// By sample, over all criteria.
std::vector<double> worst_excess_db(const RadialInterference& radial, std::size_t criterion_count) {
  std::vector<double> worst_db = radial.excess_db(0);
  for (std::size_t criterion = 1; criterion < criterion_count; ++criterion) {
    std::ranges::transform(worst_db, radial.excess_db(criterion), worst_db.begin(),
                           [](double a_db, double b_db) { return std::max(a_db, b_db); });
  }
  return worst_db;
}

/// Takes maxima, so that a peak which is narrower than a cell still shows on the map.
std::vector<float> by_half_cell(const std::vector<double>& by_sample_db, const Radials& radials,
                                double cell_km) {
  const double samples_per_half_cell = 0.5 * cell_km / radials.distance_km(1);
  const auto nearest_sample = [&](double half_cells) {
    return by_sample_db.begin() +
           static_cast<std::ptrdiff_t>(std::clamp(half_cells * samples_per_half_cell + 0.5, 1.0,
                                                  static_cast<double>(radials.step_count)));
  };
  std::vector<float> worst_db(static_cast<std::size_t>(2.0 * radials.length_km / cell_km) + 2);
  for (std::size_t half_cell = 0; half_cell < worst_db.size(); ++half_cell) {
    const auto start = static_cast<double>(half_cell);
    worst_db[half_cell] = static_cast<float>(
        *std::max_element(nearest_sample(start - 0.5), nearest_sample(start + 1.5) + 1));
  }
  return worst_db;
}

}  // namespace

std::vector<double> reaches_km(const Scenario& scenario, const RadialInterference& radial) {
  std::vector<double> found_km;
  for (std::size_t criterion = 0; criterion < scenario.criteria.size(); ++criterion)
    found_km.push_back(scenario.radials.distance_km(radial.last_exceeded(criterion)));
  return found_km;
}

std::vector<float> excesses_db(const Scenario& scenario, const RadialInterference& radial) {
  return by_half_cell(worst_excess_db(radial, scenario.criteria.size()), scenario.radials,
                      scenario.cell_km);
}

}  // namespace guardband::studies::coordination
