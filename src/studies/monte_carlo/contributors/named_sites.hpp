#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "guardband/core/lookup.hpp"
#include "guardband/job/section.hpp"
#include "scene/sources/imt/channels.hpp"

namespace guardband::studies::monte_carlo {

/// The sites of a list. Rows of one name, such as the sectors of a mast, are one site, and a row
/// with no name takes its number.
struct NamedSites {
  std::vector<std::string> names{};
  std::vector<std::uint32_t> of_station{};

  [[nodiscard]] static NamedSites of(const scene::ListedSites& sites);

  [[nodiscard]] std::vector<std::size_t> all() const;

  /// By station: `cuts_db`, which may be empty, with this much more at these sites.
  [[nodiscard]] core::Numbers with_cut(const core::Numbers& cuts_db,
                                       std::span<const std::size_t> sites, double cut_db) const;
};

[[nodiscard]] job::Key mitigation_key();

/// What [mitigation] takes off each station; empty if the job has none.
[[nodiscard]] core::Numbers read_cuts_db(const job::Section& job, const NamedSites& sites);

}  // namespace guardband::studies::monte_carlo
