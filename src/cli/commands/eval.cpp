#include <iostream>

#include "api/evaluate.hpp"
#include "cli/commands/command.hpp"

namespace guardband::cli {
namespace {

class EvalCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"eval", "Works out one formula, and prints CSV",
            "guardband eval uma freq_mhz=3500 distance_m=500"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {{"MODEL", &request_.model, "", "Leave it out for a list; give it alone for its keys"},
            {"INPUTS", &request_.assignments, "KEY=VALUE", "They hold for all cases"},
            {"--cases", &cases_, "FILE.csv", "A column for each key, and a row for each case"}};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    request_.cases = cases_;
    api::run_eval(request_, std::cout, std::cerr);
    return done;
  }

 private:
  api::EvalRequest request_;
  std::string cases_;
};

}  // namespace

CommandPointer eval_command() { return std::make_unique<EvalCommand>(); }

}  // namespace guardband::cli
