#pragma once

// What each listed site puts into each victim.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "guardband/engine/partial.hpp"
#include "studies/monte_carlo/results/criteria.hpp"
#include "studies/monte_carlo/scenario.hpp"

namespace guardband::studies::monte_carlo {

/// Of a victim and a site. Stated in docs/limits.md.
inline constexpr std::size_t max_contributor_pairs = 1'000'000;

/// Whether the job has sites and victims, and not too many.
[[nodiscard]] bool has_contributors(const Scenario& scenario);

/// One site's part of a snapshot. A site of several rows may have several.
struct SitePower {
  std::size_t site;
  double power;
};

class ContributorTally {
 public:
  /// With `keeps_exceedances` it keeps the whole of each snapshot that is over a limit.
  ContributorTally(const Scenario& scenario, std::span<const SubjectCriterion> criteria,
                   bool keeps_exceedances, engine::Partial& partial);

  /// Takes the powers of one block of stations, by their numbers.
  template <class Number>
  void add(std::size_t victim, double weight, std::span<const Number> stations,
           std::span<const Number> powers_mw);

  void end_snapshot(std::uint64_t snapshot, std::span<const double> interference_mw);

 private:
  struct Victim {
    double per_noise_mw;
    std::span<std::int64_t> power_sums;
    bool is_time_stratified;
    std::vector<SitePower> powers_mw{};

    [[nodiscard]] double weight_of(std::uint64_t snapshot) const {
      return is_time_stratified ? scene::time_strata::weight_of(snapshot) : 1.0;
    }
  };

  struct Limit {
    std::size_t criterion;
    std::size_t victim;
    double limit_mw;
  };

  void add_exceedance(const Limit& limit, std::uint64_t snapshot, double total_mw);

  const NamedSites& sites_;
  bool keeps_exceedances_;
  engine::Partial& partial_;
  std::int64_t& snapshot_count_;
  std::vector<Victim> victims_;
  std::vector<Limit> limits_;
};

// Reading back. The lists are empty where nothing was tallied.

[[nodiscard]] std::uint64_t count_tallied_snapshots(const engine::Partial& partial);

/// By site, in any one unit.
[[nodiscard]] std::vector<double> summed_powers(const engine::Partial& partial, std::size_t victim);

/// By site. Each snapshot over a criterion's limit is shared out by the sites' powers in it.
[[nodiscard]] std::vector<double> shares_of_exceedances(const engine::Partial& partial,
                                                        std::size_t criterion);

/// How many parts all the snapshots over a limit have had.
[[nodiscard]] double count_parts_of_exceedances(const engine::Partial& partial);

/// Visits the kept ones, with powers in units of the limit.
void for_each_exceedance(const engine::Partial& partial, std::size_t criterion,
                         const std::function<void(std::span<const SitePower>)>& visit);

}  // namespace guardband::studies::monte_carlo
