#include "studies/gso_arc/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "guardband/core/units.hpp"
#include "studies/gso_arc/compass.hpp"
#include "studies/gso_arc/inversion.hpp"

namespace guardband::studies::gso_arc {
namespace {

using results::ColumnType;

/// Counts of azimuths.
struct Tally {
  double all = 0.0;
  double deterministic = 0.0;
  double probabilistic = 0.0;
  double freed = 0.0;

  void add(bool by_deterministic, bool by_probabilistic) {
    all += 1.0;
    deterministic += by_deterministic ? 1.0 : 0.0;
    probabilistic += by_probabilistic ? 1.0 : 0.0;
    freed += by_deterministic && !by_probabilistic ? 1.0 : 0.0;
  }
  [[nodiscard]] double freed_pct() const {
    return deterministic > 0.0 ? 100.0 * freed / deterministic : std::nan("");
  }
};

void add_verdict(const Tally& total, InrLimit criterion, results::Findings& findings) {
  findings.summary.push_back(fmt::format(
      "I/N is above {:g} dB in {:.0f} of {:.0f} cells by the deterministic method, and with a "
      "probability above {:g} in {:.0f}.",
      criterion.inr_db, total.deterministic, total.all, criterion.probability,
      total.probabilistic));
  if (total.deterministic > 0.0) {
    findings.summary.push_back(fmt::format(
        "The probabilistic method frees {:.1f} % of the forbidden azimuths.", total.freed_pct()));
  }
}

}  // namespace

results::Table grid_table(const Grid& grid, std::span<const CellOutcome> outcomes,
                          bool has_phases) {
  std::vector<results::Heading> headings{{"lat_deg", "deg"},
                                         {"azimuth_deg", "deg"},
                                         {"inr_deterministic_db", "dB"},
                                         {"inr_at_probability_db", "dB"},
                                         {"exceedance_probability", ""}};
  if (has_phases) headings.push_back({"offset_deg", "deg"});
  results::Table table("grid", headings);
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    std::vector<results::Cell> cells{grid.cell(i).lat_deg, grid.cell(i).azimuth_deg,
                                     outcomes[i].deterministic_db, outcomes[i].at_probability_db,
                                     outcomes[i].exceedance};
    if (has_phases) cells.emplace_back(outcomes[i].phase_deg);
    table.add_row(cells);
  }
  return table;
}

void add_forbidden_azimuths(const Grid& grid, std::span<const CellOutcome> outcomes,
                            InrLimit criterion, results::Findings& findings) {
  results::Table forbidden("forbidden", {{"lat_deg", "deg"},
                                         {"method", "", ColumnType::text},
                                         {"from_deg", "deg"},
                                         {"to_deg", "deg"}});
  results::Table freed("freed", {{"lat_deg", "deg"},
                                 {"deterministic_pct", "%"},
                                 {"probabilistic_pct", "%"},
                                 {"freed_pct", "%"},
                                 {"criterion_inr_db", "dB"},
                                 {"criterion_probability", ""}});
  const Compass compass(grid.azimuth_deg);
  Tally total;
  for (const double lat_deg : grid.lat_deg) {
    std::vector<bool> deterministic;
    std::vector<bool> probabilistic;
    for (const CellOutcome& outcome : outcomes.first(grid.azimuth_deg.size())) {
      deterministic.push_back(outcome.deterministic_db > criterion.inr_db);
      probabilistic.push_back(outcome.exceedance > criterion.probability);
    }
    outcomes = outcomes.subspan(grid.azimuth_deg.size());

    for (const AzimuthInterval& run : compass.intervals(deterministic)) {
      forbidden.add_row({lat_deg, "deterministic", run.from_deg, run.to_deg});
    }
    for (const AzimuthInterval& run : compass.intervals(probabilistic)) {
      forbidden.add_row({lat_deg, "probabilistic", run.from_deg, run.to_deg});
    }
    Tally row;
    for (const Compass::Point& point : compass.points()) {
      row.add(deterministic[point.index], probabilistic[point.index]);
      total.add(deterministic[point.index], probabilistic[point.index]);
    }
    freed.add_row({lat_deg, 100.0 * row.deterministic / row.all,
                   100.0 * row.probabilistic / row.all, row.freed_pct(), criterion.inr_db,
                   criterion.probability});
  }
  findings.tables.push_back(std::move(forbidden));
  findings.tables.push_back(std::move(freed));
  add_verdict(total, criterion, findings);
}

void add_sampling_check(const Grid& grid, std::span<const CellOutcome> outcomes,
                        std::span<const std::int64_t> exceedances, std::int64_t trials,
                        results::Findings& findings) {
  results::Table table("monte_carlo", {{"lat_deg", "deg"},
                                       {"azimuth_deg", "deg"},
                                       {"exceedance_probability", ""},
                                       {"sampled_probability", ""},
                                       {"deviation_sigma", ""}});
  const auto count = static_cast<double>(trials);
  std::size_t reached = 0;
  double worst_sigma = 0.0;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const double inverted = outcomes[i].exceedance;
    const double sampled = static_cast<double>(exceedances[i]) / count;
    // With fewer events than this, expected or seen, a deviation in sigmas means little.
    const auto in_reach = [&](double share) {
      return count * std::min(share, 1.0 - share) >= 25.0;
    };
    double deviation_sigma = std::nan("");
    if (in_reach(inverted) || in_reach(sampled)) {
      deviation_sigma = (sampled - inverted) / std::sqrt(inverted * (1.0 - inverted) / count);
      worst_sigma = std::max(worst_sigma, std::abs(deviation_sigma));
      ++reached;
    }
    table.add_row(
        {grid.cell(i).lat_deg, grid.cell(i).azimuth_deg, inverted, sampled, deviation_sigma});
  }
  findings.tables.push_back(std::move(table));
  if (reached == 0) {
    findings.warnings.push_back(
        fmt::format("{} trials are too few to check the probability of any cell", trials));
    return;
  }
  findings.summary.push_back(fmt::format(
      "{} trials reach {} of the cells, and differ from the inversion by at most {:.1f} sigma.",
      trials, reached, worst_sigma));
  if (worst_sigma > 6.0) findings.warnings.emplace_back("the trials disagree with the inversion");
}

results::Table cell_ccdf_table(const Scenario& scenario, std::span<const Cell> cells) {
  results::Table table("cell_ccdf", {{"lat_deg", "deg"},
                                     {"azimuth_deg", "deg"},
                                     {"inr_db", "dB"},
                                     {"exceedance_probability", ""}});
  for (const Cell& cell : cells) {
    const CellInterference interference = scenario.interference(cell);
    if (interference.deterministic == 0.0) continue;
    Inversion inversion(interference.terms);
    const auto add = [&](double probability) {
      table.add_row({cell.lat_deg, cell.azimuth_deg,
                     core::to_db(inversion.level_exceeded(probability)), probability});
    };
    for (const double probability : {0.99, 0.9, 0.7}) add(probability);
    for (int decade = 1; decade <= 15; ++decade) {
      for (const double digit : {5.0, 2.0, 1.0}) add(digit / std::pow(10.0, decade));
    }
  }
  return table;
}

}  // namespace guardband::studies::gso_arc
