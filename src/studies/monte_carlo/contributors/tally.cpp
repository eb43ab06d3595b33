#include "studies/monte_carlo/contributors/tally.hpp"

#include <fmt/core.h>

#include <cmath>
#include <string>
#include <string_view>

#include "guardband/core/units.hpp"
#include "studies/monte_carlo/contributors/wide_sum.hpp"

namespace guardband::studies::monte_carlo {
namespace {

// These names are in checkpoints and shards: they must not change.
std::string powers_name(std::size_t victim) { return fmt::format("site powers {}", victim); }
std::string shares_name(std::size_t criterion) { return fmt::format("site shares {}", criterion); }
std::string kept_name(std::size_t criterion) { return fmt::format("exceedances {}", criterion); }
constexpr std::string_view parts_name = "parts of exceedances";

constexpr double units_per_snapshot = 0x1p22;
constexpr std::string_view count_name = "snapshots by site";

}  // namespace

bool has_contributors(const Scenario& scenario) {
  const std::size_t pair_count = scenario.named_sites.names.size() * scenario.victims.size();
  return pair_count > 0 && pair_count <= max_contributor_pairs;
}

ContributorTally::ContributorTally(const Scenario& scenario,
                                   std::span<const SubjectCriterion> criteria,
                                   bool keeps_exceedances, engine::Partial& partial)
    : sites_(scenario.named_sites),
      keeps_exceedances_(keeps_exceedances),
      partial_(partial),
      snapshot_count_(partial.sums(count_name, 1)[0]) {
  for (const monte_carlo::Victim& victim : scenario.victims) {
    victims_.push_back(
        {core::from_db(scene::offset_db(scene::Measure::inr, victim.receiver) - core::dbm_per_dbw),
         partial.sums(powers_name(victims_.size()), sites_.names.size() * wide_sum::limb_count),
         scenario.neighbours[victims_.size()].station.is_time_stratified});
  }
  // Levels are judged in bins of 0.01 dB. A remedy must hold however they are rounded.
  const double rounding_db = keeps_exceedances ? -0.01 : 0.005;
  for (std::size_t i = 0; i < criteria.size(); ++i) {
    const std::size_t subject = criteria[i].subject;
    if (subject >= victims_.size()) continue;
    const double limit_dbw = criteria[i].criterion.limit_dbw(scenario.victims[subject].receiver);
    limits_.push_back({i, subject, core::from_db(limit_dbw + rounding_db + core::dbm_per_dbw)});
  }
}

template <class Number>
void ContributorTally::add(std::size_t victim, double weight, std::span<const Number> stations,
                           std::span<const Number> powers_mw) {
  std::vector<SitePower>& known = victims_[victim].powers_mw;
  for (std::size_t row = 0; row < stations.size(); ++row) {
    if (powers_mw[row] > 0)
      known.push_back(
          {sites_.of_station[static_cast<std::size_t>(stations[row])], weight * powers_mw[row]});
  }
}

template void ContributorTally::add(std::size_t, double, std::span<const float>,
                                    std::span<const float>);
template void ContributorTally::add(std::size_t, double, std::span<const double>,
                                    std::span<const double>);

void ContributorTally::end_snapshot(std::uint64_t snapshot,
                                    std::span<const double> interference_mw) {
  ++snapshot_count_;
  for (const Limit& limit : limits_) {
    if (interference_mw[limit.victim] > limit.limit_mw)
      add_exceedance(limit, snapshot, interference_mw[limit.victim]);
  }
  for (Victim& victim : victims_) {
    const double weight = victim.weight_of(snapshot);
    for (const auto& [site, power_mw] : victim.powers_mw)
      wide_sum::add(power_mw * victim.per_noise_mw * weight,
                    victim.power_sums.subspan(site * wide_sum::limb_count));
    victim.powers_mw.clear();
  }
}

void ContributorTally::add_exceedance(const Limit& limit, std::uint64_t snapshot, double total_mw) {
  const std::vector<SitePower>& powers_mw = victims_[limit.victim].powers_mw;
  const std::span<std::int64_t> shares =
      partial_.sums(shares_name(limit.criterion), sites_.names.size());
  const double units = units_per_snapshot * victims_[limit.victim].weight_of(snapshot);
  for (const auto& [site, power_mw] : powers_mw)
    shares[site] += std::llrint(power_mw * (units / total_mw));
  partial_.sums(parts_name, 1)[0] += std::ssize(powers_mw);
  if (!keeps_exceedances_) return;
  std::vector<double> record;
  for (const auto& [site, power_mw] : powers_mw)
    record.insert(record.end(), {static_cast<double>(site), power_mw / limit.limit_mw});
  partial_.add_record(kept_name(limit.criterion), snapshot, record);
}

std::uint64_t count_tallied_snapshots(const engine::Partial& partial) {
  const std::span<const std::int64_t> count = partial.sums(count_name);
  return count.empty() ? 0 : static_cast<std::uint64_t>(count[0]);
}

std::vector<double> summed_powers(const engine::Partial& partial, std::size_t victim) {
  const std::span<const std::int64_t> limbs = partial.sums(powers_name(victim));
  std::vector<double> sums;
  for (std::size_t first = 0; first < limbs.size(); first += wide_sum::limb_count)
    sums.push_back(wide_sum::total(limbs.subspan(first)));
  return sums;
}

std::vector<double> shares_of_exceedances(const engine::Partial& partial, std::size_t criterion) {
  const std::span<const std::int64_t> shares = partial.sums(shares_name(criterion));
  return {shares.begin(), shares.end()};
}

double count_parts_of_exceedances(const engine::Partial& partial) {
  const std::span<const std::int64_t> count = partial.sums(parts_name);
  return count.empty() ? 0.0 : static_cast<double>(count[0]);
}

void for_each_exceedance(const engine::Partial& partial, std::size_t criterion,
                         const std::function<void(std::span<const SitePower>)>& visit) {
  std::vector<SitePower> powers;
  partial.for_each_record(
      kept_name(criterion), [&](std::uint64_t /*snapshot*/, std::span<const double> record) {
        powers.clear();
        for (std::size_t i = 0; i < record.size(); i += 2)
          powers.push_back({static_cast<std::size_t>(record[i]), record[i + 1]});
        visit(powers);
      });
}

}  // namespace guardband::studies::monte_carlo
