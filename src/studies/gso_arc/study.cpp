#include "studies/gso_arc/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "guardband/core/units.hpp"
#include "guardband/results/joining.hpp"
#include "studies/gso_arc/inversion.hpp"
#include "studies/gso_arc/phases.hpp"
#include "studies/gso_arc/sampling.hpp"
#include "studies/gso_arc/scenario.hpp"
#include "studies/gso_arc/tables.hpp"

namespace guardband::studies::gso_arc {
namespace {

constexpr std::size_t max_cells = 2'000'000;
constexpr std::size_t max_curves = 100;
constexpr std::int64_t trials_per_item = 20'000;

job::Keys arc_keys() {
  using namespace job;
  const Keys grid{
      numbers("lat_deg", {-90, 90}, "Latitudes, negative in the south."),
      numbers("azimuth_deg", {-360, 720}, "Azimuths of the boresight, clockwise from north.")};
  const Keys monte_carlo{
      whole_number("trials", {0, 1e10}, "Random draws for each cell; 0 for none.")
          .with_default("0"),
      whole_number("seed", {0, 9e15}, "The seed of all random numbers.").with_default("1")};
  const Keys report{points("cells",
                           "[latitude, azimuth] of the cells whose whole distribution is wanted. "
                           "By default the grid's worst.")};
  return joined(scenario_keys(),
                {table("grid", grid, "The cells: every latitude with every azimuth."),

                 table("monte_carlo", monte_carlo, "A check of the inversion by sampling."),
                 table("report", report, "Further results.")});
}

Grid read_grid(const job::Section& table) {
  Grid grid{table.numbers("lat_deg"), table.numbers("azimuth_deg")};
  if (grid.size() > max_cells) {
    table.fail("", fmt::format("{} cells are more than the limit of {}", grid.size(), max_cells));
  }
  return grid;
}

std::vector<Cell> read_curve_cells(const job::Section& report) {
  std::vector<Cell> cells;
  if (!report.has("cells")) return cells;
  for (const auto& [lat_deg, azimuth_deg] : report.points("cells")) {
    if (!(std::abs(lat_deg) <= 90.0 && std::abs(azimuth_deg) <= 720.0)) {
      report.fail("cells",
                  fmt::format("[{}, {}] is not a latitude and an azimuth", lat_deg, azimuth_deg));
    }
    cells.push_back({lat_deg, azimuth_deg});
  }
  if (cells.size() > max_curves) {
    report.fail("cells",
                fmt::format("{} cells are more than the limit of {}", cells.size(), max_curves));
  }
  return cells;
}

/// The first criterion's containers in a partial have the plain name.
std::string container_name(std::string_view name, std::size_t criterion) {
  return criterion == 0 ? std::string(name) : fmt::format("{} {}", name, criterion);
}

/// An item is a cell, or with sampling one block of a cell's trials.
class ArcStudy final : public engine::Study {
 public:
  explicit ArcStudy(const job::Section& job)
      : scenario_(read_scenario(job)),
        grid_(read_grid(job.table("grid"))),
        curve_cells_(read_curve_cells(job.table("report"))),
        trials_(job.table("monte_carlo").whole_number("trials")),
        seed_(trials_ > 0 ? job.table("monte_carlo").whole_number("seed") : 0),
        blocks_(std::max<std::int64_t>(1, (trials_ + trials_per_item - 1) / trials_per_item)) {}

  [[nodiscard]] engine::Workload workload() const override {
    return {.item_count = grid_.size() * blocks_,
            .item_noun = blocks_ == 1 ? "cell" : "block",
            .rank_memory_mb = 2e-4 * static_cast<double>(grid_.size()),
            .notes = {fmt::format("{} satellites", scenario_.longitudes_deg.size())},
            .criteria = job::names_of(scenario_.criteria),
            .result_mb = 5e-5 * static_cast<double>(grid_.size())};
  }

  void evaluate(engine::ItemRange items, engine::Partial& partial) const override {
    for (std::uint64_t item = items.first; item < items.end; ++item) {
      const std::size_t index = item / blocks_;
      const auto block = static_cast<std::int64_t>(item % blocks_);
      const std::vector<Cell> cells = at_likely_worst_phases(scenario_, grid_.cell(index));
      std::vector<CellInterference> by_phase;
      by_phase.reserve(cells.size());
      for (const Cell cell : cells) by_phase.push_back(scenario_.interference(cell));
      for (std::size_t criterion = 0; criterion < scenario_.criteria.size(); ++criterion) {
        const InrLimit limit = limit_of(criterion);
        std::size_t worst = 0;
        if (block == 0 || cells.size() > 1) {
          std::vector<CellOutcome> outcomes;
          for (std::size_t i = 0; i < cells.size(); ++i) {
            outcomes.push_back(invert(by_phase[i], cells[i], limit));
            if (outcomes[i].at_probability_db > outcomes[worst].at_probability_db) worst = i;
          }
          if (block == 0)
            partial.add_record(
                container_name("cell", criterion), item,
                std::array{outcomes[0].deterministic_db, outcomes[worst].at_probability_db,
                           outcomes[worst].exceedance, outcomes[worst].phase_deg});
        }
        if (trials_ == 0) continue;
        partial.sums(container_name("exceedances", criterion), grid_.size())[index] +=
            count_exceedances(by_phase[worst].terms, core::from_db(limit.inr_db),
                              std::min(trials_per_item, trials_ - block * trials_per_item),
                              {{seed_, "gso-arc"}, item});
      }
    }
  }

  [[nodiscard]] results::Findings finish(const engine::Partial& partial,
                                         std::uint64_t /*item_count*/) const override {
    results::Findings findings =
        scenario_.criteria.size() == 1 ? findings_of(0, partial) : joined_findings(partial);
    findings.models = scenario_.paths.first().editions();
    findings.models.push_back({"receiver antenna", scenario_.receiver.antenna.pattern->edition()});
    scenario_.receiver.selectivity.add_edition(findings.models);
    return findings;
  }

  [[nodiscard]] std::vector<engine::Margin> margins(const engine::Partial& partial) const override {
    std::vector<engine::Margin> found;
    for (std::size_t criterion = 0; criterion < scenario_.criteria.size(); ++criterion) {
      const CellOutcome worst =
          std::ranges::max(outcomes_of(criterion, partial), {}, &CellOutcome::at_probability_db);
      found.push_back({core::exactly(limit_of(criterion).inr_db - worst.at_probability_db)});
    }
    return found;
  }

 private:
  [[nodiscard]] std::vector<CellOutcome> outcomes_of(std::size_t criterion,
                                                     const engine::Partial& partial) const {
    std::vector<CellOutcome> outcomes;
    partial.for_each_record(container_name("cell", criterion), [&](std::uint64_t /*item*/,
                                                                   std::span<const double> values) {
      // Revision 1 kept no phase.
      outcomes.push_back({values[0], values[1], values[2], values.size() > 3 ? values[3] : 0.0});
    });
    if (outcomes.size() != grid_.size()) throw std::logic_error("the grid is not complete");
    return outcomes;
  }

  /// The cells whose whole distribution is wanted, each at its worst phase if the job asks for
  /// that.
  [[nodiscard]] std::vector<Cell> phased_curve_cells(InrLimit limit) const {
    std::vector<Cell> cells;
    cells.reserve(curve_cells_.size());
    for (const Cell given : curve_cells_) {
      cells.push_back(
          std::ranges::max(at_likely_worst_phases(scenario_, given), {}, [&](Cell cell) {
            return invert(scenario_.interference(cell), cell, limit).at_probability_db;
          }));
    }
    return cells;
  }

  [[nodiscard]] InrLimit limit_of(std::size_t index) const {
    const scene::Criterion& criterion = scenario_.criteria[index];
    return {scenario_.inr_limit_db(criterion), criterion.exceeded_pct.value() / 100.0};
  }

  /// Each table then starts with a column that names the criterion.
  [[nodiscard]] results::Findings joined_findings(const engine::Partial& partial) const {
    results::Findings all;
    std::vector<results::StoredTable> tables;
    for (std::size_t index = 0; index < scenario_.criteria.size(); ++index) {
      const std::string& name = scenario_.criteria[index].name;
      const results::Findings own = findings_of(index, partial);
      for (const results::Table& table : own.tables)
        results::append_case_table(tables, {"criterion"}, {name}, table);
      for (const std::string& line : own.summary)
        all.summary.push_back(fmt::format("{}: {}", name, line));
      for (const std::string& line : own.warnings)
        all.warnings.push_back(fmt::format("{}: {}", name, line));
    }
    for (results::StoredTable& stored : tables) all.tables.push_back(std::move(stored.table));
    return all;
  }

  [[nodiscard]] results::Findings findings_of(std::size_t criterion,
                                              const engine::Partial& partial) const {
    const std::vector<CellOutcome> outcomes = outcomes_of(criterion, partial);

    results::Findings findings;
    findings.tables.push_back(grid_table(grid_, outcomes, scenario_.phase_span_deg.has_value()));
    add_forbidden_azimuths(grid_, outcomes, limit_of(criterion), findings);

    const auto worst = std::ranges::max_element(outcomes, {}, &CellOutcome::at_probability_db);
    Cell worst_cell = grid_.cell(static_cast<std::size_t>(worst - outcomes.begin()));
    worst_cell.phase_deg = worst->phase_deg;
    findings.summary.push_back(
        std::isinf(worst->deterministic_db)
            ? (scenario_.power.is_none() ? "No power passes." : "No satellite is visible.")
            : fmt::format("Worst cell: latitude {:g}, azimuth {:g}, with I/N {:.2f} dB at that "
                          "probability and {:.2f} dB by the deterministic method.",
                          worst_cell.lat_deg, worst_cell.azimuth_deg, worst->at_probability_db,
                          worst->deterministic_db));
    if (scenario_.phase_span_deg)
      findings.summary.push_back(fmt::format(
          "Each cell has its worst phase; that one has a satellite {:.2f} degrees east of it.",
          worst->phase_deg));
    const std::vector<Cell> shown =
        curve_cells_.empty() ? std::vector{worst_cell} : phased_curve_cells(limit_of(criterion));
    findings.tables.push_back(cell_ccdf_table(scenario_, shown));
    findings.tables.push_back(scenario_.budget_table(shown.front()));
    if (trials_ > 0) {
      add_sampling_check(grid_, outcomes, partial.sums(container_name("exceedances", criterion)),
                         trials_, findings);
    }
    return findings;
  }

  [[nodiscard]] static CellOutcome invert(const CellInterference& interference, Cell cell,
                                          InrLimit limit) {
    try {
      if (!std::isfinite(interference.deterministic))
        throw std::runtime_error("I/N is not a number");
      Inversion inversion(interference.terms);
      const double level = inversion.level_exceeded(limit.probability);
      return {core::to_db(interference.deterministic), core::to_db(level),
              inversion.exceedance(core::from_db(limit.inr_db)), cell.phase_deg};
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(
          fmt::format("latitude {}, azimuth {}: {}", cell.lat_deg, cell.azimuth_deg, error.what()));
    }
  }

  Scenario scenario_;
  Grid grid_;

  std::vector<Cell> curve_cells_;
  std::int64_t trials_;
  std::uint64_t seed_;
  std::uint64_t blocks_;
};

}  // namespace

StudyKind kind() {
  return {"gso-arc", arc_keys,
          [](const job::Section& job, core::Kernel /*kernel*/) -> std::unique_ptr<engine::Study> {
            return std::make_unique<ArcStudy>(job);
          }};
}

}  // namespace guardband::studies::gso_arc
