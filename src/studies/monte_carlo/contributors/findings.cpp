#include "studies/monte_carlo/contributors/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "guardband/core/error.hpp"
#include "scene/judgement.hpp"
#include "studies/monte_carlo/contributors/tally.hpp"
#include "studies/monte_carlo/results/recorder.hpp"

namespace guardband::studies::monte_carlo {
namespace {

/// NaN throughout if there is nothing to share.
std::vector<double> as_shares_pct(std::vector<double> parts, std::size_t count) {
  const double whole = std::accumulate(parts.begin(), parts.end(), 0.0);
  parts.resize(count);
  for (double& part : parts) part = whole > 0.0 ? 100.0 * part / whole : std::nan("");
  return parts;
}

/// Of a victim's criteria, the one with the least margin.
struct Tightest {
  std::optional<std::size_t> criterion;
  double margin_db = HUGE_VAL;
};

std::vector<Tightest> find_tightest(const Scenario& scenario,
                                    std::span<const SubjectCriterion> criteria,
                                    const engine::Partial& partial) {
  const Recording recording(scenario, partial);
  std::vector<Tightest> tightest(scenario.victims.size());
  for (std::size_t i = 0; i < criteria.size(); ++i) {
    if (criteria[i].subject >= tightest.size()) continue;
    const double margin_db = judge(criteria[i], scenario, recording).margin_db.value;
    Tightest& known = tightest[criteria[i].subject];
    if (!known.criterion || margin_db < known.margin_db) known = {i, margin_db};
  }
  return tightest;
}

void add_contributors(const Scenario& scenario, std::span<const SubjectCriterion> criteria,
                      const engine::Partial& partial, results::Findings& findings) {
  using results::ColumnType;
  results::Table table("contributors", {{"victim", "", ColumnType::text},
                                        {"name", "", ColumnType::text},
                                        {"share_pct", "%"},
                                        {"over_limit_pct", "%"},
                                        {"criterion", "", ColumnType::text}});
  const std::vector<std::string>& names = scenario.named_sites.names;
  const std::vector<Tightest> tightest = find_tightest(scenario, criteria, partial);
  const auto worst = static_cast<std::size_t>(
      std::ranges::min_element(tightest, {}, &Tightest::margin_db) - tightest.begin());
  for (std::size_t victim = 0; victim < tightest.size(); ++victim) {
    const std::vector<double> mean_pct =
        as_shares_pct(summed_powers(partial, victim), names.size());
    if (std::isnan(mean_pct.front())) continue;
    const std::optional<std::size_t> criterion = tightest[victim].criterion;
    const std::vector<double> over_pct = as_shares_pct(
        criterion ? shares_of_exceedances(partial, *criterion) : std::vector<double>(),
        names.size());
    std::vector<std::size_t> order(names.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t site) { return -mean_pct[site]; });
    std::vector<std::string> leading;
    for (const std::size_t site : order) {
      table.add_row({scenario.name_of(victim), names[site], mean_pct[site], over_pct[site],
                     criterion ? criteria[*criterion].criterion.name : ""});
      if (leading.size() < 4 && mean_pct[site] >= 0.05)
        leading.push_back(fmt::format("{} ({:.1f} %)", names[site], mean_pct[site]));
    }
    if (names.size() > 1 && !leading.empty() && (victim == worst || !scenario.is_listed(victim)))
      findings.summary.push_back(fmt::format("The mean interference at {} comes most from {}",
                                             scenario.name_of(victim), core::listed(leading)));
  }
  findings.tables.push_back(std::move(table));
}

std::string describe(const Remedy& remedy, const std::vector<std::string>& all_names) {
  if (std::isfinite(remedy.cut_db))
    return remedy.sites.size() == all_names.size()
               ? fmt::format("Or cut all sites by {:.1f} dB", remedy.cut_db)
               : fmt::format("Or cut those sites by {:.1f} dB", remedy.cut_db);
  std::vector<std::string> names;
  names.reserve(remedy.sites.size());
  for (const std::size_t site : remedy.sites) names.push_back(all_names[site]);
  return fmt::format("Switch off {} of {} sites: {}", names.size(), all_names.size(),
                     core::listed(names));
}

void add_remedies(const std::vector<Remedy>& remedies, const std::vector<std::string>& names,
                  results::Findings& findings) {
  using results::ColumnType;
  results::Table table("remedies", {{"remedy", "", ColumnType::text},
                                    {"site_count", "", ColumnType::integer},
                                    {"cut_db", "dB"},
                                    {"margin_db", "dB"},
                                    {"margin_low_db", "dB"},
                                    {"margin_high_db", "dB"},
                                    {"verdict", "", ColumnType::text}});
  for (const Remedy& remedy : remedies) {
    const core::Estimate& margin_db = remedy.margin_db;
    const std::string verdict = scene::verdict_on(margin_db);
    table.add_row({std::isinf(remedy.cut_db)             ? "switch off"
                   : remedy.sites.size() == names.size() ? "cut all"
                                                         : "cut",
                   static_cast<double>(remedy.sites.size()), remedy.cut_db, margin_db.value,
                   margin_db.low, margin_db.high, verdict});
    findings.summary.push_back(fmt::format(
        "{}. Run again so: {}; margin {:+.2f} dB (95 % interval {:+.2f} to {:+.2f})",
        describe(remedy, names), verdict, margin_db.value, margin_db.low, margin_db.high));
  }
  results::Table sites("switch_off", {{"name", "", ColumnType::text}});
  if (!remedies.empty()) {
    for (const std::size_t site : remedies.front().sites) sites.add_row({names[site]});
  }
  findings.tables.push_back(std::move(table));
  findings.tables.push_back(std::move(sites));
}

}  // namespace

results::Findings contributor_findings(const Scenario& scenario,
                                       std::span<const SubjectCriterion> criteria,
                                       const engine::Partial& partial,
                                       const std::optional<std::vector<Remedy>>& remedies) {
  results::Findings findings;
  if (!has_contributors(scenario)) return findings;
  if (count_tallied_snapshots(partial) < Recording(scenario, partial).snapshot_count()) {
    findings.summary.emplace_back("`contributors` is left out: some snapshots are of revision 1");
    return findings;
  }
  add_contributors(scenario, criteria, partial, findings);
  if (!remedies) return findings;
  // The search sees each level as it is, and the verdict sees it rounded.
  const bool is_met = least_victim_margin_db(scenario, criteria, partial).low >= 0.0;
  if (!is_met && scenario.cuts_db.size() > 0)
    findings.summary.emplace_back("Besides what [mitigation] does:");
  add_remedies(is_met ? std::vector<Remedy>() : *remedies, scenario.named_sites.names, findings);
  if (is_met) {
    findings.summary.emplace_back("No site must be switched off");
  } else if (remedies->empty()) {
    findings.warnings.emplace_back(
        "find_remedy has found none, as the snapshots that it could keep meet the criteria");
  }
  if (scenario.has_interferers())
    findings.summary.emplace_back(
        "That is for the victims alone: no remedy helps the network against its interferers");
  return findings;
}

}  // namespace guardband::studies::monte_carlo
