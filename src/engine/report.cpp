#include "engine/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "engine/plain_bytes.hpp"
#include "engine/scratch_file.hpp"
#include "guardband/core/lists.hpp"
#include "guardband/results/joining.hpp"
#include "guardband/results/result_writer.hpp"
#include "guardband/results/staged_file.hpp"

namespace guardband::engine {
namespace {

using results::ColumnType;

struct RankRecord {
  RankTimes times;
  int threads = 1;
};

/// Each report is a RankRecord, then the name of the host.
results::Table timings_table(const std::vector<std::string>& reports) {
  results::Table table("timings", {{"rank", "", ColumnType::integer},
                                   {"host", "", ColumnType::text},
                                   {"threads", "", ColumnType::integer},
                                   {"computing_s", "s"},
                                   {"waiting_s", "s"},
                                   {"writing_s", "s"},
                                   {"checkpoints_s", "s"},
                                   {"hand_outs", "", ColumnType::integer},
                                   {"handing_out_s", "s"},
                                   {"merges", "", ColumnType::integer},
                                   {"merging_s", "s"}});
  for (const std::string& report : reports) {
    const auto [times, threads] = from_plain_bytes<RankRecord>(report);
    table.add_row({static_cast<double>(table.row_count()), report.substr(sizeof(RankRecord)),
                   static_cast<double>(threads), times.computing_s, times.waiting_s,
                   times.writing_s, times.checkpoints_s, times.hand_outs, times.handing_out_s,
                   times.merges, times.merging_s});
  }
  return table;
}

void warn_of_idle_ranks(const results::Table& timings, std::vector<std::string>& warnings) {
  constexpr double noticeable_s = 1.0;
  const std::vector<double>& waiting_s = timings.column("waiting_s").numbers;
  const std::vector<double>& computing_s = timings.column("computing_s").numbers;
  std::size_t idle_count = 0;
  for (std::size_t rank = 0; rank < waiting_s.size(); ++rank) {
    idle_count += waiting_s[rank] > std::max(computing_s[rank] / 3.0, noticeable_s) ? 1 : 0;
  }
  if (idle_count == 0) return;
  warnings.push_back(
      fmt::format("{} of {} ranks sat idle for over a quarter of the run; fewer ranks or threads "
                  "would do as well",
                  idle_count, waiting_s.size()));
}

/// A failure to write names the result, and is never the user's fault.
template <class Step>
void writing(const std::filesystem::path& path, const Step& step) {
  try {
    step();
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

}  // namespace

Report::Report(const Cases& cases) : cases_(cases) {
  result_.run.warnings = cases.job().warnings();
}

void Report::add_warnings(const std::vector<std::string>& warnings) {
  core::add_new(result_.run.warnings, warnings);
}

void Report::add_case(std::size_t case_index, std::unique_ptr<Study> study,
                      const CaseState& state) {
  results::Findings findings = study->finish(state.partial, state.done);
  results::Table row("cases",
                     {{"case_index", "", ColumnType::integer}, {"items", "", ColumnType::integer}});
  row.add_row(
      {static_cast<double>(case_index), static_cast<double>(state.items_of_stages() + state.done)});
  findings.tables.push_back(std::move(row));
  for (const results::Table& table : findings.tables) {
    results::append_case_table(result_.tables, cases_.job().swept_keys(),
                               cases_.job().swept_values(case_index), table);
  }
  for (results::Distribution& found : findings.distributions)
    result_.distributions.push_back({case_index, std::move(found)});
  if (!findings.maps.empty()) studies_of_maps_.push_back(std::move(study));
  for (results::Map& map : findings.maps) result_.maps.push_back({case_index, std::move(map)});
  for (const results::ModelEdition& model : findings.models)
    models_.emplace(model.role, model.edition);

  const std::string label = cases_.label(case_index);
  add_summary(label, findings.summary);
  constexpr std::size_t max_warnings = 200;
  for (const std::string& warning : findings.warnings) {
    if (result_.run.warnings.size() == max_warnings) break;
    result_.run.warnings.push_back(
        label.empty() ? warning : fmt::format("{} (in the case {})", warning, label));
  }
}

void Report::add_summary(const std::string& label, const std::vector<std::string>& lines) {
  constexpr std::size_t max_lines = 250;
  std::vector<std::string>& summary = result_.run.summary;
  if (summary.size() >= max_lines) {
    ++cases_left_out_;
  } else if (!label.empty() && lines.size() == 1) {
    summary.push_back(fmt::format("{}: {}", label, lines.front()));
  } else {
    if (!label.empty()) summary.push_back(label);
    for (const std::string& line : lines) summary.push_back((label.empty() ? "" : "  ") + line);
  }
}

void Report::describe_run(const RunState& state) {
  results::RunRecord& run = result_.run;
  run.study = cases_.job().study();
  run.title = cases_.job().title();
  run.job = state.identity.job;
  run.kernel = state.identity.kernel;
  run.instruction_set = state.identity.instruction_set;
  run.elapsed_s = state.elapsed_s;
  run.model_revision = state.identity.model_revision;
  if (cases_left_out_ > 0)
    run.summary.push_back(fmt::format("and {} more cases, which the tables hold", cases_left_out_));
  constexpr std::size_t max_readings = 20;
  const std::vector<std::string>& readings = cases_.job().readings();
  std::copy_n(readings.begin(), std::min(readings.size(), max_readings),
              std::back_inserter(run.summary));
  if (readings.size() > max_readings)
    run.summary.push_back(
        fmt::format("and {} more lines on how files were read, which `guardband check` prints",
                    readings.size() - max_readings));
  for (const std::string& sentence : state.assumptions)
    run.summary.push_back("Assumed: " + sentence);
  if (!state.shard.empty())
    run.summary.push_back(
        fmt::format("This is shard {}; `guardband merge` joins it with the others.", state.shard));

  results::Table models("models",
                        {{"role", "", ColumnType::text}, {"edition", "", ColumnType::text}});
  for (const auto& [role, edition] : models_) models.add_row({role, edition});
  results::Table inputs("inputs",
                        {{"path", "", ColumnType::text}, {"sha256", "", ColumnType::text}});
  for (const auto& [path, sha256] : state.identity.sha256_by_input) inputs.add_row({path, sha256});
  result_.tables.push_back({std::move(models)});
  result_.tables.push_back({std::move(inputs)});
}

void Report::write(const Ranks& ranks, const std::filesystem::path& path, const RunState& state,
                   const ThreadAllocation& cores, RankTimes times) {
  const Stopwatch stopwatch;
  std::optional<results::StagedFile> staged;
  ranks.on_leader([&] {
    writing(path, [&] {
      describe_run(state);
      result_.run.ranks = ranks.size();
      result_.run.threads = cores.threads;
      std::fstream saved = open_scratch_file();
      write_state(state, !state.shard.empty() || !cases_.extension_key().empty(), saved);
      check_scratch_file(saved.flush());
      result_.state = &saved;
      results::lay_out_result(staged.emplace(path).path(), result_);
      result_.state = nullptr;
    });
  });

  const std::string staged_path =
      ranks.broadcast(staged ? std::filesystem::absolute(staged->path()).string() : "");
  ranks.together([&] {
    if (!std::filesystem::exists(staged_path))
      throw core::InputError({path}, "must be in a folder that all hosts share");
  });
  try {
    writing(path, [&] { results::fill_result(ranks, staged_path, result_); });
  } catch (const std::exception& error) {
    staged.reset();
    ranks.abort(error.what());
  }

  times.writing_s = stopwatch.elapsed_s();
  const std::vector<std::string> reports =
      ranks.gather(plain_bytes(RankRecord{times, cores.threads}) + cores.host);
  ranks.on_leader([&] {
    const results::Table timings = timings_table(reports);
    std::vector<std::string>& warnings = result_.run.warnings;
    warnings.insert(warnings.end(), cores.warnings.begin(), cores.warnings.end());
    warn_of_idle_ranks(timings, warnings);
    writing(path, [&] { results::complete_result(staged->path(), result_, timings); });
    staged->commit();
  });
}

}  // namespace guardband::engine
