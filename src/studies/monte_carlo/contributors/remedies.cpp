#include "studies/monte_carlo/contributors/remedies.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "scene/paths/path_query.hpp"
#include "studies/monte_carlo/contributors/exceedances.hpp"
#include "studies/monte_carlo/contributors/tally.hpp"
#include "studies/monte_carlo/results/recorder.hpp"

namespace guardband::studies::monte_carlo {
namespace {

/// As many as leave the kept exceedances within some 200 MB, to judge by the first few.
std::uint64_t count_searchable(const Scenario& scenario, std::uint64_t snapshots,
                               const RunAgain& run_again) {
  constexpr double most_parts = 5e6;
  constexpr std::uint64_t first_few = 1000;
  const engine::Conclusion parts_per_snapshot = run_again(
      {std::min(snapshots, first_few), scenario.cuts_db},
      [&](engine::Partial& partial, std::uint64_t count) {
        // Where none has shown yet, there may still be up to three in so many snapshots.
        const double unseen = 3.0 * scenario.topology.station_count * scenario.network.load;
        return engine::Conclusion{
            (count_parts_of_exceedances(std::exchange(partial, {})) + unseen) /
            static_cast<double>(count)};
      });
  return static_cast<std::uint64_t>(
      std::clamp(most_parts / parts_per_snapshot[0], 1.0, static_cast<double>(snapshots)));
}

/// The cut at the sites to switch off, the cut at all sites, and then those sites.
engine::Conclusion search_remedies(const Scenario& scenario,
                                   std::span<const SubjectCriterion> criteria,
                                   const engine::Partial& partial, std::uint64_t snapshots) {
  Exceedances exceedances{{scenario.named_sites.names.size(), std::vector<Exceedances::Part>()}};
  for (std::size_t i = 0; i < criteria.size(); ++i) {
    exceedances.allowed_counts.push_back(
        core::most_above(criteria[i].criterion.exceeded_pct.value(), snapshots).value_or(0));
    for_each_exceedance(partial, i,
                        [&](std::span<const SitePower> powers) { exceedances.add(powers); });
  }
  const std::vector<std::size_t> sites = exceedances.sites_to_switch_off();
  engine::Conclusion found{exceedances.least_cut_db(sites),
                           exceedances.least_cut_db(scenario.named_sites.all())};
  for (double& cut_db : found) cut_db = std::ceil(10.0 * cut_db) / 10.0;
  found.insert(found.end(), sites.begin(), sites.end());
  return found;
}

}  // namespace

core::Estimate least_victim_margin_db(const Scenario& scenario,
                                      std::span<const SubjectCriterion> criteria,
                                      const engine::Partial& partial) {
  core::Estimate least_db = core::exactly(HUGE_VAL);
  for (const SubjectCriterion& held : criteria) {
    if (held.subject < scenario.victims.size())
      least_db = core::least_of(least_db, judge(held, scenario, {scenario, partial}).margin_db);
  }
  return least_db;
}

std::vector<Remedy> find_remedies(const Scenario& scenario,
                                  std::span<const SubjectCriterion> criteria,
                                  std::uint64_t snapshots, const RunAgain& run_again) {
  const engine::Conclusion found =
      run_again({count_searchable(scenario, snapshots, run_again), scenario.cuts_db, true},
                [&](engine::Partial& partial, std::uint64_t count) {
                  return search_remedies(scenario, criteria, std::exchange(partial, {}), count);
                });
  const std::vector<std::size_t> sites(found.begin() + 2, found.end());
  if (sites.empty()) return {};
  std::vector<Remedy> remedies{{sites, HUGE_VAL}};
  if (std::isfinite(found[0])) remedies.push_back({sites, found[0]});
  if (sites.size() < scenario.named_sites.names.size())
    remedies.push_back({scenario.named_sites.all(), found[1]});
  for (Remedy& remedy : remedies) {
    const engine::Conclusion margin_db = run_again(
        {snapshots, scenario.named_sites.with_cut(scenario.cuts_db, remedy.sites,
                                                  std::min(remedy.cut_db, scene::blocked_loss_db))},
        [&](engine::Partial& partial, std::uint64_t /*count*/) {
          const auto [value, low, high] =
              least_victim_margin_db(scenario, criteria, std::exchange(partial, {}));
          return engine::Conclusion{value, low, high};
        });
    remedy.margin_db = {margin_db[0], margin_db[1], margin_db[2]};
  }
  return remedies;
}

}  // namespace guardband::studies::monte_carlo
