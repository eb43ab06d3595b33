#include "cli/commands/job_arguments.hpp"

#include "api/sharc/import.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/studies/registry.hpp"

namespace guardband::cli {

std::vector<Argument> JobArguments::before(const std::vector<Argument>& others) {
  std::vector<Argument> all{{"JOB", &file, "", "A job file, or a parameter file of SHARC", true},
                            {"--set", &assignments, "KEY=VALUE", "Overrides a key of the job"}};
  all.insert(all.end(), others.begin(), others.end());
  return all;
}

job::Job JobArguments::load() const {
  std::vector<job::Setting> overrides;
  overrides.reserve(assignments.size());
  for (const std::string& assignment : assignments)
    overrides.push_back(job::parse_setting(assignment, "--set"));
  job::Job job = api::sharc::is_parameter_file(file)
                     ? api::sharc::to_job(api::sharc::import_parameters(file), overrides)
                     : job::Job(core::read_text_file(file), file, overrides, studies::study_keys());
  // A result holds the resolved job itself, so a changed comment in the file changes nothing.
  core::forget_input_file(file);
  return job;
}

}  // namespace guardband::cli
