#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "guardband/results/findings.hpp"
#include "studies/gso_arc/scenario.hpp"

namespace guardband::studies::gso_arc {

/// Every latitude with every azimuth; the azimuth varies fastest.
struct Grid {
  std::vector<double> lat_deg;
  std::vector<double> azimuth_deg;

  [[nodiscard]] std::size_t size() const { return lat_deg.size() * azimuth_deg.size(); }
  [[nodiscard]] Cell cell(std::size_t index) const {
    return {lat_deg[index / azimuth_deg.size()], azimuth_deg[index % azimuth_deg.size()]};
  }
};

/// A criterion as the grid is judged by it.
struct InrLimit {
  double inr_db;
  double probability;
};

struct CellOutcome {
  double deterministic_db;
  double at_probability_db;
  double exceedance;
  double phase_deg = 0.0;  ///< At which the last two hold.
};

[[nodiscard]] results::Table grid_table(const Grid& grid, std::span<const CellOutcome> outcomes,
                                        bool has_phases);

/// The tables `forbidden` and `freed`, and the verdict.
void add_forbidden_azimuths(const Grid& grid, std::span<const CellOutcome> outcomes,
                            InrLimit criterion, results::Findings& findings);

/// The table `monte_carlo`, and how well it agrees with the inversion.
void add_sampling_check(const Grid& grid, std::span<const CellOutcome> outcomes,
                        std::span<const std::int64_t> exceedances, std::int64_t trials,
                        results::Findings& findings);

[[nodiscard]] results::Table cell_ccdf_table(const Scenario& scenario, std::span<const Cell> cells);

}  // namespace guardband::studies::gso_arc
