#include "studies/monte_carlo/contributors/exceedances.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "guardband/core/units.hpp"

namespace guardband::studies::monte_carlo {
namespace {

/// What is left of each snapshot while some sites are off.
class SwitchedOff {
 public:
  explicit SwitchedOff(const Exceedances& all)
      : all_(&all), over_counts_(all.allowed_counts.size()), is_off_(all.by_site.size()) {
    for (const auto& [criterion, total] : all.snapshots) {
      left_.push_back(total);
      over_counts_[criterion] += total > 1.0 ? 1 : 0;
    }
  }

  [[nodiscard]] const std::vector<std::size_t>& sites() const { return sites_; }

  [[nodiscard]] bool meets_all() const {
    return std::ranges::equal(over_counts_, all_->allowed_counts, std::less_equal());
  }

  void switch_off(std::size_t site) {
    sites_.push_back(site);
    set(site, true);
  }

  /// Switches on again each site that is not needed, from the last that went off, but for `kept`.
  void prune(std::size_t kept = 0) {
    for (std::size_t i = sites_.size() - kept; i-- > 0;) {
      set(sites_[i], false);
      if (meets_all()) {
        sites_.erase(sites_.begin() + static_cast<std::ptrdiff_t>(i));
      } else {
        set(sites_[i], true);
      }
    }
  }

  /// The sites that are on, by how much of the remaining excesses each would take away. If all is
  /// met, by their part in all the snapshots.
  [[nodiscard]] std::vector<std::size_t> best_sites(std::size_t count) const {
    const bool is_met = meets_all();
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t site = 0; site < is_off_.size(); ++site) {
      if (is_off_[site]) continue;
      double worth = 0.0;
      for (const auto& [snapshot, power] : all_->by_site[site]) {
        const auto [criterion, total] = all_->snapshots[snapshot];
        const double excess = (is_met ? total : left_[snapshot]) - 1.0;
        if (excess > 0.0 && (is_met || over_counts_[criterion] > all_->allowed_counts[criterion]))
          worth += std::min(power / excess, 1.0);
      }
      if (worth > 0.0) ranked.emplace_back(-worth, site);
    }
    std::ranges::sort(ranked);
    std::vector<std::size_t> best;
    for (std::size_t i = 0; i < std::min(count, ranked.size()); ++i)
      best.push_back(ranked[i].second);
    return best;
  }

 private:
  void set(std::size_t site, bool is_off) {
    is_off_[site] = is_off;
    for (const auto& [snapshot, power] : all_->by_site[site]) {
      std::uint64_t& over_count = over_counts_[all_->snapshots[snapshot].criterion];
      over_count -= left_[snapshot] > 1.0 ? 1 : 0;
      left_[snapshot] += is_off ? -power : power;
      over_count += left_[snapshot] > 1.0 ? 1 : 0;
    }
  }

  const Exceedances* all_;
  std::vector<double> left_;
  std::vector<std::uint64_t> over_counts_;
  std::vector<bool> is_off_;
  std::vector<std::size_t> sites_;
};

}  // namespace

void Exceedances::add(std::span<const SitePower> powers) {
  double total = 0.0;
  for (const auto& [site, power] : powers) {
    std::vector<Part>& parts = by_site[site];
    if (parts.empty() || parts.back().snapshot != snapshots.size())
      parts.push_back({snapshots.size(), 0.0});
    parts.back().power += power;
    total += power;
  }
  snapshots.push_back({allowed_counts.size() - 1, total});
}

// Greedy, as for any cover of sets; then one site is let stand in for two wherever it can.
std::vector<std::size_t> Exceedances::sites_to_switch_off() const {
  SwitchedOff state(*this);
  while (!state.meets_all()) {
    // A long list grows by an eighth at a time, and the pruning takes back what was too much.
    const std::vector<std::size_t> best = state.best_sites(1 + state.sites().size() / 8);
    if (best.empty()) break;
    for (const std::size_t site : best) state.switch_off(site);
  }
  state.prune();
  constexpr std::size_t most_stand_ins = 32;
  for (const std::size_t site : state.best_sites(state.sites().size() > 1 ? most_stand_ins : 0)) {
    SwitchedOff other = state;
    other.switch_off(site);
    other.prune(1);
    if (other.sites().size() < state.sites().size()) state = std::move(other);
  }
  return state.sites();
}

double Exceedances::least_cut_db(std::span<const std::size_t> sites) const {
  std::vector<double> parts(snapshots.size());
  for (const std::size_t site : sites) {
    for (const auto& [snapshot, power] : by_site[site]) parts[snapshot] += power;
  }
  // For each snapshot, the most of those parts that may stay.
  std::vector<std::vector<double>> shares(allowed_counts.size());
  for (std::size_t i = 0; i < snapshots.size(); ++i)
    shares[snapshots[i].criterion].push_back(1.0 - (snapshots[i].total - 1.0) / parts[i]);
  double share = 1.0;
  for (std::size_t criterion = 0; criterion < shares.size(); ++criterion) {
    std::vector<double>& own = shares[criterion];
    if (own.size() <= allowed_counts[criterion]) continue;
    const auto first_not_allowed =
        own.begin() + static_cast<std::ptrdiff_t>(allowed_counts[criterion]);
    std::nth_element(own.begin(), first_not_allowed, own.end());
    share = std::min(share, *first_not_allowed);
  }
  return share > 0.0 ? -core::to_db(share) : HUGE_VAL;
}

}  // namespace guardband::studies::monte_carlo
