#include <iostream>

#include "cli/commands/job_arguments.hpp"
#include "cli/summary.hpp"
#include "guardband/api/sharc.hpp"

namespace guardband::cli {
namespace {

class ConvertCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"convert", "Prints the job that a parameter file of SHARC stands for",
            "guardband convert parameters.ini > job.toml"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {{"SHARC_FILE", &file_, "", "An .ini file of SHARC 2020, or a later YAML file", true},
            lenient_.argument()};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    const api::sharc::ConvertedJob job = api::sharc::convert(file_, lenient_.strays());
    std::cout << job.toml;
    print_warnings(job.warnings);
    return done;
  }

 private:
  std::string file_;
  LenientArgument lenient_;
};

}  // namespace

CommandPointer convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace guardband::cli
