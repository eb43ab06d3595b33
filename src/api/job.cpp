#include "guardband/api/job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "api/sharc/import.hpp"
#include "engine/forecast.hpp"
#include "engine/stopwatch.hpp"
#include "engine/stored_bytes.hpp"
#include "guardband/core/code_page.hpp"
#include "guardband/core/lists.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/engine/cases.hpp"
#include "guardband/results/joining.hpp"
#include "guardband/studies/registry.hpp"

namespace guardband::api {

namespace {

constexpr core::TextLimit job_limit{5, "a job"};

struct StatedCodePage {
  std::string name;
  core::Location where;
};

/// It is needed before the job can be parsed: a byte of a Japanese letter may pass for a backslash.
StatedCodePage stated_code_page(const std::filesystem::path& file,
                                const std::vector<job::Setting>& overrides) {
  const auto stated = std::ranges::find(overrides, "code_page", &job::Setting::key);
  if (stated != overrides.end())
    return {job::Section::from_settings({job::code_page_key()}, {*stated}).text("code_page"),
            stated->where};
  const core::CodePageScope any_bytes("ISO-8859-1");
  // A pipe can be read only once.
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error) || sharc::is_parameter_file(file)) return {};
  std::istringstream text(core::read_text_file(file, job_limit));
  int number = 0;
  for (std::string line; std::getline(text, line) && !core::trimmed(line).starts_with('[');) {
    ++number;
    const std::size_t open = line.find_first_of("\"'");
    if (core::trimmed(line).starts_with("code_page") && open != std::string::npos)
      return {line.substr(open + 1, line.find(line[open], open + 1) - open - 1), {file, number}};
  }
  return {};
}

}  // namespace

job::Job load_job(const std::filesystem::path& file, const std::vector<job::Setting>& overrides,
                  sharc::StrayKeys strays) {
  // The file is no input of a result, which holds the resolved job itself.
  const core::InputScope inputs;
  const StatedCodePage stated = stated_code_page(file, overrides);
  const core::CodePageScope code_page(stated.name, stated.where);
  job::Job job = sharc::is_parameter_file(file)
                     ? sharc::to_job(sharc::import_parameters(file, strays), overrides)
                     : parse_job(core::read_text_file(file, job_limit), file, overrides);
  for (std::string& warning : code_page.warnings()) job.warn(std::move(warning));
  return job;
}

job::Job parse_job(std::string_view toml, const std::filesystem::path& file,
                   const std::vector<job::Setting>& overrides) {
  return {toml, file, overrides, studies::study_keys()};
}

CheckedJob check(const job::Job& job, Timing timing) {
  constexpr double program_mb = 60.0;  // With its libraries.
  constexpr double empty_result_mb = 0.05;
  const core::InputScope inputs;
  const engine::Stopwatch reading;
  engine::Cases cases(job, studies::read_study, core::Kernel::automatic);
  const double reading_s = reading.elapsed_s();
  CheckedJob checked{.resolved_toml = cases.job().resolved_toml(),
                     .case_count = cases.workloads().size(),
                     .item_count = cases.item_count(),
                     .item_noun = cases.workloads().front().item_noun,
                     .notes = cases.job().readings(),
                     .assumptions = cases.job().assumptions(),
                     .warnings = cases.job().warnings(),
                     .result_mb = empty_result_mb};
  for (const engine::Workload& workload : cases.workloads()) {
    checked.rank_memory_mb = std::max(checked.rank_memory_mb, program_mb + workload.rank_memory_mb);
    checked.thread_memory_mb = std::max(checked.thread_memory_mb, workload.thread_memory_mb);
    core::add_new(checked.notes, workload.notes);
    checked.result_mb += workload.result_mb;
    // The maps are there as tallies too.
    checked.scratch_mb += workload.result_mb + workload.maps_mb;
  }
  checked.scratch_mb = std::max(checked.scratch_mb - engine::StoredBytes::memory_mb, 0.0);
  if (timing == Timing::measured) checked.core_s = engine::forecast_core_s(cases);
  if (checked.core_s) *checked.core_s += reading_s;
  return checked;
}

results::Table replay(const job::Job& job, std::uint64_t snapshot) {
  const core::InputScope inputs;
  job::Job read = job;
  std::vector<results::StoredTable> joined;
  for (std::size_t index = 0; index < job.case_count(); ++index) {
    const auto study = studies::read_study(read, index, core::Kernel::scalar);
    const engine::Workload workload = study->workload();
    if (snapshot >= workload.item_count) {
      throw core::InputError(
          fmt::format("there is no snapshot {}: the job has {} {}s, counted from 0", snapshot,
                      workload.item_count, workload.item_noun));
    }
    results::append_case_table(joined, job.swept_keys(), job.swept_values(index),
                               study->replay(snapshot));
  }
  return std::move(joined.front().table);
}

}  // namespace guardband::api
