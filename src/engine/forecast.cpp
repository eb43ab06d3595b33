#include "engine/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <set>
#include <string>
#include <vector>

#include "engine/stopwatch.hpp"

namespace guardband::engine {
namespace {

/// Times runs of items from all over a study, for about so long.
double time_one_item_s(const Study& study, const Workload& workload, double budget_s) {
  const Stopwatch all;
  double timed_s = 0.0;
  std::uint64_t timed_count = 0;
  std::uint64_t step = 1;
  for (int trial = 0;
       timed_count < workload.item_count && (trial == 0 || all.elapsed_s() < budget_s); ++trial) {
    const double place = std::fmod(0.5 + trial * std::numbers::phi, 1.0);
    const auto first =
        static_cast<std::uint64_t>(place * static_cast<double>(workload.item_count - step));
    // The first pass loads the terrain, which a real run does once for many items.
    Partial partial;
    study.evaluate({first, first + 1}, partial);
    const Stopwatch one;
    study.evaluate({first, first + step}, partial);
    timed_s += one.elapsed_s();
    timed_count += step;
    if (one.elapsed_s() < 0.05 * budget_s)
      step = std::min({2 * step, workload.max_range, workload.item_count});
  }
  return timed_s / static_cast<double>(std::max<std::uint64_t>(timed_count, 1));
}

}  // namespace

std::optional<double> forecast_core_s(Cases& cases) {
  constexpr double budget_s = 0.15;
  constexpr std::size_t most_timed = 5;
  const std::vector<Workload>& workloads = cases.workloads();
  std::vector<std::size_t> to_run;
  std::set<std::string> keys;
  for (std::size_t index = 0; index < workloads.size(); ++index) {
    const Workload& workload = workloads[index];
    if (workload.pass_count == 0.0) return std::nullopt;
    if (workload.tallies_key.empty() || keys.insert(workload.tallies_key).second)
      to_run.push_back(index);
  }
  // Each timed case stands for those around it.
  const std::size_t timed_count = std::min(most_timed, to_run.size());
  double total_s = 0.0;
  for (std::size_t part = 0; part < timed_count; ++part) {
    const std::size_t first = to_run.size() * part / timed_count;
    const std::size_t end = to_run.size() * (part + 1) / timed_count;
    const std::size_t middle = to_run[(first + end) / 2];
    const double item_s = time_one_item_s(*cases.take_study(middle), workloads[middle],
                                          budget_s / static_cast<double>(timed_count));
    for (std::size_t i = first; i < end; ++i) {
      const Workload& workload = workloads[to_run[i]];
      total_s += item_s * static_cast<double>(workload.item_count) * workload.pass_count;
    }
  }
  return total_s;
}

}  // namespace guardband::engine
