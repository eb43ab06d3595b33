#include "studies/coordination/tallies.hpp"

#include <algorithm>
#include <cstdint>

namespace guardband::studies::coordination::tallies {
namespace {

/// Raises one position's share of a group of maxima.
void keep_maxima(engine::Partial& partial, const std::string& name, std::size_t position,
                 std::span<const double> values) {
  const std::span<double> kept =
      share_of(position, partial.maxima(name, positions_per_group * values.size()), values.size());
  for (std::size_t i = 0; i < values.size(); ++i) kept[i] = std::max(kept[i], values[i]);
}

}  // namespace

std::vector<double> add_radial(const Scenario& scenario, std::size_t position,
                               const RadialInterference& radial, engine::Partial& partial) {
  partial.sums(void_samples, 1)[0] += static_cast<std::int64_t>(radial.void_count());
  const auto truncated = partial.sums(truncated_radials, scenario.criteria.size());
  std::vector<double> last_samples;
  for (std::size_t criterion = 0; criterion < scenario.criteria.size(); ++criterion) {
    const std::size_t last = radial.last_exceeded(criterion);
    last_samples.push_back(static_cast<double>(last));
    if (last == scenario.radials.step_count) ++truncated[criterion];
  }
  keep_maxima(partial, reach(position), position, last_samples);
  return last_samples;
}

void add_outside_excess(std::size_t position, const OutsideExcess& outside,
                        engine::Partial& partial) {
  keep_maxima(partial, outside_excess(position), position, outside.worst_db());
}

std::span<const double> outside_excess_db(const Scenario& scenario, std::size_t position,
                                          const engine::Partial& partial) {
  return share_of(position, partial.maxima(outside_excess(position)), scenario.power_limit_count());
}

}  // namespace guardband::studies::coordination::tallies
