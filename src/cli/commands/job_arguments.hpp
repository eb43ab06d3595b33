#pragma once

#include "cli/commands/command.hpp"
#include "guardband/job/job.hpp"

namespace guardband::cli {

/// JOB and its --set options, for the commands that take a job.
struct JobArguments {
  std::string file;
  std::vector<std::string> assignments;

  /// JOB and --set, followed by the command's own arguments.
  [[nodiscard]] std::vector<Argument> before(const std::vector<Argument>& others);
  [[nodiscard]] job::Job load() const;
};

}  // namespace guardband::cli
