#include "guardband/api/job.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "api/sharc/import.hpp"
#include "guardband/core/code_page.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/engine/cases.hpp"
#include "guardband/results/joining.hpp"
#include "guardband/studies/registry.hpp"

namespace guardband::api {

job::Job load_job(const std::filesystem::path& file, const std::vector<job::Setting>& overrides,
                  sharc::StrayKeys strays) {
  // The file is no input of a result, which holds the resolved job itself.
  const core::InputScope inputs;
  const auto read = [&](const std::string& code_page) {
    const core::CodePageScope scope(code_page);
    job::Job job = sharc::is_parameter_file(file)
                       ? sharc::to_job(sharc::import_parameters(file, strays), overrides)
                       : parse_job(core::read_text_file(file, {5, "a job"}), file, overrides);
    return std::pair{job, scope.warnings()};
  };
  // A job's own code page is known only once it has been read in some other.
  const auto stated = std::ranges::find(overrides, "code_page", &job::Setting::key);
  auto [job, warnings] =
      read(stated != overrides.end()
               ? job::Section::from_settings({job::code_page_key()}, {*stated}).text("code_page")
               : "");
  if (warnings.empty()) return job;
  if (!job.code_page().empty()) return read(job.code_page()).first;
  for (std::string& warning : warnings) job.warn(std::move(warning));
  return job;
}

job::Job parse_job(std::string_view toml, const std::filesystem::path& file,
                   const std::vector<job::Setting>& overrides) {
  return {toml, file, overrides, studies::study_keys()};
}

CheckedJob check(const job::Job& job) {
  constexpr double program_mb = 60.0;  // With its libraries.
  const core::InputScope inputs;
  const engine::Cases cases(job, studies::read_study, core::Kernel::automatic);
  CheckedJob checked{.resolved_toml = cases.job().resolved_toml(),
                     .case_count = cases.workloads().size(),
                     .item_count = cases.item_count(),
                     .item_noun = cases.workloads().front().item_noun,
                     .notes = cases.job().readings(),
                     .assumptions = cases.job().assumptions(),
                     .warnings = cases.job().warnings()};
  for (const engine::Workload& workload : cases.workloads()) {
    checked.rank_memory_mb = std::max(checked.rank_memory_mb, program_mb + workload.rank_memory_mb);
    checked.thread_memory_mb = std::max(checked.thread_memory_mb, workload.thread_memory_mb);
    for (const std::string& note : workload.notes) {
      if (std::ranges::count(checked.notes, note) == 0) checked.notes.push_back(note);
    }
  }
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
