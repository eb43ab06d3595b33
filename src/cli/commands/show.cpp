#include <fmt/format.h>

#include <iostream>

#include "api/exports.hpp"
#include "cli/commands/command.hpp"
#include "cli/summary.hpp"
#include "guardband/core/code_page.hpp"

namespace guardband::cli {
namespace {

class ShowCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"show", "Prints a result's summary again, and the names that can be exported",
            "guardband show eess-26ghz.h5"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {{"RESULT", &result_, "", "A result file", true},
            {"--job", &shows_job_, "", "Prints its resolved job instead, ready to run again"}};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    const results::ResultFile file(result_);
    const results::RunRecord run = file.run();
    if (shows_job_) {
      std::cout << core::valid_utf8(run.job);
      return done;
    }
    const std::vector<std::string> names = api::export_names(file);
    print_warnings(run.warnings);
    print_summary(run);
    std::cout << fmt::format("Exports: {}\n", fmt::join(names, ", "));
    return done;
  }

 private:
  std::string result_;
  bool shows_job_ = false;
};

}  // namespace

CommandPointer show_command() { return std::make_unique<ShowCommand>(); }

}  // namespace guardband::cli
