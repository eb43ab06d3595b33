#pragma once

#include "cli/commands/command.hpp"
#include "guardband/api/sharc.hpp"
#include "guardband/job/job.hpp"

namespace guardband::cli {

struct LenientArgument {
  bool is_given = false;

  [[nodiscard]] Argument argument() {
    return {"--lenient", &is_given, "",
            "Warns of unknown keys in a file of SHARC, and leaves them out"};
  }
  [[nodiscard]] api::sharc::StrayKeys strays() const {
    return is_given ? api::sharc::StrayKeys::warn : api::sharc::StrayKeys::refuse;
  }
};

/// JOB and its options, for the commands that take a job.
struct JobArguments {
  std::string file;
  std::vector<std::string> assignments;
  LenientArgument lenient;

  /// JOB, --set and --lenient, followed by the command's own arguments.
  [[nodiscard]] std::vector<Argument> before(const std::vector<Argument>& others);
  [[nodiscard]] job::Job load() const;
};

}  // namespace guardband::cli
