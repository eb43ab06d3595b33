#include <iostream>

#include "api/sharc/import.hpp"
#include "cli/commands/command.hpp"
#include "cli/summary.hpp"
#include "guardband/studies/registry.hpp"

namespace guardband::cli {
namespace {

class ConvertCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"convert", "Prints the job that a parameter file of SHARC stands for",
            "guardband convert parameters.ini > job.toml"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {{"SHARC_FILE", &file_, "", "An .ini file of SHARC 2020, or a later YAML file", true}};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    if (!api::sharc::is_parameter_file(file_)) {
      throw core::InputError({file_}, "a parameter file of SHARC ends in .ini, .yaml or .yml");
    }
    const api::sharc::ImportedJob imported = api::sharc::import_parameters(file_);
    // A job that would not run is refused here, while its faults can still be traced to their
    // lines.
    job::Job job = api::sharc::to_job(imported, {});
    static_cast<void>(studies::read_study(job, 0, core::Kernel::automatic));
    std::cout << api::sharc::to_toml(imported);
    print_warnings(job.warnings());
    return done;
  }

 private:
  std::string file_;
};

}  // namespace

CommandPointer convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace guardband::cli
