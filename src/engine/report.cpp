#include "engine/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "engine/packed_findings.hpp"
#include "guardband/core/lists.hpp"
#include "guardband/results/joining.hpp"

namespace guardband::engine {
namespace {

using results::ColumnType;

/// A text counts for as many cells as its bytes would fill.
std::size_t count_cells(const results::Table& table) {
  std::size_t count = table.row_count() * table.columns().size();
  for (const results::Column& column : table.columns()) {
    for (const std::string& text : column.texts) count += 3 + text.size() / sizeof(double);
  }
  return count;
}

}  // namespace

Report::Report(const Cases& cases)
    : cases_(cases), readings_(cases.job().readings()), warnings_(cases.job().warnings()) {}

void Report::add_warnings(const std::vector<std::string>& warnings) {
  core::add_new(warnings_, warnings);
}

void Report::add_case(std::size_t case_index, results::Findings findings,
                      std::uint64_t item_count) {
  if (case_index == figures_.size()) return take_in_turn(std::move(findings), item_count);
  add_packed_case(case_index, packed_findings(findings), item_count);
}

void Report::add_packed_case(std::size_t case_index, std::string findings,
                             std::uint64_t item_count) {
  if (case_index == figures_.size()) return take_in_turn(unpacked_findings(findings), item_count);
  waiting_[case_index] = {StoredBytes(std::move(findings)), item_count};
}

void Report::take_in_turn(results::Findings findings, std::uint64_t item_count) {
  take_next(std::move(findings), item_count);
  while (const auto next = waiting_.extract(figures_.size()))
    take_next(unpacked_findings(next.mapped().first.read()), next.mapped().second);
}

void Report::take_next(results::Findings findings, std::uint64_t item_count) {
  const std::size_t case_index = figures_.size();
  figures_.emplace_back(packed_findings(
      {.distributions = std::move(findings.distributions), .maps = std::move(findings.maps)}));
  results::Table row("cases",
                     {{"case_index", "", ColumnType::integer}, {"items", "", ColumnType::integer}});
  row.add_row({static_cast<double>(case_index), static_cast<double>(item_count)});
  findings.tables.push_back(std::move(row));
  add_tables(case_index, findings.tables);
  for (const results::ModelEdition& model : findings.models)
    models_.emplace(model.role, model.edition);

  const std::string label = cases_.label(case_index);
  add_summary(label, findings.summary);
  constexpr std::size_t max_warnings = 200;
  for (const std::string& warning : findings.warnings) {
    if (warnings_.size() >= max_warnings) {
      ++warnings_left_out_;
    } else {
      warnings_.push_back(label.empty() ? warning
                                        : fmt::format("{} (in the case {})", warning, label));
    }
  }
}

void Report::add_tables(std::size_t case_index, const std::vector<results::Table>& tables) {
  constexpr std::size_t max_cells = std::size_t{1} << 20;
  if (cells_in_tables_ > max_cells) {
    for (results::StoredTable& stored : std::exchange(tables_, {})) {
      results::Findings rows;
      const std::string name = rows.tables.emplace_back(std::move(stored.table)).name();
      earlier_rows_[name].emplace_back(packed_findings(rows));
    }
    cells_in_tables_ = 0;
  }
  const std::vector<std::string> keys = cases_.job().swept_keys();
  const std::vector<job::SweptValue> values = cases_.job().swept_values(case_index);
  for (const results::Table& table : tables) {
    results::append_case_table(tables_, keys, values, table);
    cells_in_tables_ += count_cells(table) + table.row_count() * keys.size();
  }
}

void Report::add_summary(const std::string& label, const std::vector<std::string>& lines) {
  constexpr std::size_t max_lines = 250;
  if (summary_.size() >= max_lines) {
    ++cases_left_out_;
  } else if (!label.empty() && lines.size() == 1) {
    summary_.push_back(fmt::format("{}: {}", label, lines.front()));
  } else {
    if (!label.empty()) summary_.push_back(label);
    for (const std::string& line : lines) summary_.push_back((label.empty() ? "" : "  ") + line);
  }
}

results::RunRecord Report::record(const RunState& state) const {
  results::RunRecord run{.study = cases_.job().study(),
                         .title = cases_.job().title(),
                         .job = state.identity.job,
                         .kernel = state.identity.kernel,
                         .instruction_set = state.identity.instruction_set,
                         .elapsed_s = state.elapsed_s,
                         .summary = summary_,
                         .warnings = warnings_,
                         .model_revision = state.identity.model_revision};
  if (warnings_left_out_ > 0) {
    run.warnings.push_back(
        fmt::format("the later cases have {} more warnings; run a case by itself to see its own",
                    warnings_left_out_));
  }
  if (cases_left_out_ > 0)
    run.summary.push_back(fmt::format("and {} more cases, which the tables hold", cases_left_out_));
  constexpr std::size_t max_readings = 20;
  std::copy_n(readings_.begin(), std::min(readings_.size(), max_readings),
              std::back_inserter(run.summary));
  if (readings_.size() > max_readings)
    run.summary.push_back(
        fmt::format("and {} more lines on how files were read, which `guardband check` prints",
                    readings_.size() - max_readings));
  for (const std::string& sentence : state.assumptions)
    run.summary.push_back("Assumed: " + sentence);
  if (!state.shard.empty())
    run.summary.push_back(
        fmt::format("This is shard {}; `guardband merge` joins it with the others.", state.shard));
  return run;
}

void Report::write_tables(Monitor& monitor, results::ResultDraft& draft) const {
  const std::size_t swept_columns = cases_.job().swept_keys().size();
  std::map<std::string, std::vector<StoredBytes>> all = earlier_rows_;
  for (const results::StoredTable& latest : tables_) all[latest.table.name()];
  for (const auto& table : all) {
    draft.add_table([&](const auto& visit) {
      for (const StoredBytes& rows : table.second) {
        monitor.heed_stop();
        visit({std::move(unpacked_findings(rows.read()).tables.front()), swept_columns});
      }
      for (const results::StoredTable& latest : tables_) {
        if (latest.table.name() == table.first) visit(latest);
      }
    });
  }
}

Report::MapNumbers Report::write_findings(const RunState& state, results::Filling maps_filling,
                                          Monitor& monitor, results::ResultDraft& draft) const {
  write_tables(monitor, draft);
  results::Table models("models",
                        {{"role", "", ColumnType::text}, {"edition", "", ColumnType::text}});
  for (const auto& [role, edition] : models_) models.add_row({role, edition});
  draft.add_table({std::move(models)});
  results::Table inputs("inputs",
                        {{"path", "", ColumnType::text}, {"sha256", "", ColumnType::text}});
  for (const auto& [path, sha256] : state.identity.sha256_by_input) inputs.add_row({path, sha256});
  draft.add_table({std::move(inputs)});

  MapNumbers numbers;
  for (std::size_t index = 0; index < figures_.size(); ++index) {
    monitor.heed_stop();
    results::Findings figures = unpacked_findings(figures_[index].read());
    for (results::Distribution& found : figures.distributions)
      draft.add_distribution({index, std::move(found)}, results::Filling::by_this_process);
    numbers.first_of_case.push_back(numbers.grids.size());
    for (results::Map& map : figures.maps) {
      numbers.grids.push_back(map.grid);
      draft.add_map({index, std::move(map)}, maps_filling);
    }
  }
  return numbers;
}

}  // namespace guardband::engine
