#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "studies/monte_carlo/contributors/tally.hpp"

namespace guardband::studies::monte_carlo {

/// The snapshots that are over a limit, site by site. No remedy can bring another over it, so these
/// alone decide what a remedy does.
struct Exceedances {
  struct Snapshot {
    std::size_t criterion;
    double total;  ///< In units of the limit, like each part.
  };

  struct Part {
    std::size_t snapshot;
    double power;
  };

  std::vector<std::vector<Part>> by_site;
  std::vector<std::uint64_t> allowed_counts{};  ///< For each criterion.
  std::vector<Snapshot> snapshots{};

  /// Adds one to the last criterion.
  void add(std::span<const SitePower> powers);

  /// The fewest that the search finds, the most needed first. None if no limit is exceeded too
  /// often.
  [[nodiscard]] std::vector<std::size_t> sites_to_switch_off() const;

  /// The least cut at these sites that is enough; infinite if none is.
  [[nodiscard]] double least_cut_db(std::span<const std::size_t> sites) const;
};

}  // namespace guardband::studies::monte_carlo
