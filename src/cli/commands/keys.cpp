#include <iostream>

#include "cli/commands/command.hpp"
#include "guardband/api/key_reference.hpp"

namespace guardband::cli {
namespace {

class KeysCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"keys", "Prints every key of a job, with its meaning, range and default",
            "guardband keys | grep downtilt"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override { return {}; }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    std::cout << api::job_reference();
    return done;
  }
};

}  // namespace

CommandPointer keys_command() { return std::make_unique<KeysCommand>(); }

}  // namespace guardband::cli
