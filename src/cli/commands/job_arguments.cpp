#include "cli/commands/job_arguments.hpp"

#include "guardband/api/job.hpp"

namespace guardband::cli {

std::vector<Argument> JobArguments::before(const std::vector<Argument>& others) {
  std::vector<Argument> all{{"JOB", &file, "", "A job file, or a parameter file of SHARC", true},
                            {"--set", &assignments, "KEY=VALUE", "Overrides a key of the job"},
                            lenient.argument()};
  all.insert(all.end(), others.begin(), others.end());
  return all;
}

job::Job JobArguments::load() const {
  std::vector<job::Setting> overrides;
  overrides.reserve(assignments.size());
  for (const std::string& assignment : assignments)
    overrides.push_back(job::parse_setting(assignment, "--set"));
  return api::load_job(file, overrides, lenient.strays());
}

}  // namespace guardband::cli
