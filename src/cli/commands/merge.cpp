#include <iostream>

#include "cli/commands/command.hpp"
#include "cli/summary.hpp"
#include "guardband/api/run.hpp"

namespace guardband::cli {
namespace {

class MergeCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"merge", "Joins runs made with `run --shard K/N` into the result of one run",
            "guardband merge eess-26ghz.shard-*.h5 -o eess-26ghz.h5"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {{"SHARD", &shards_, "", "The results of all the shards, in any order", true},
            {"-o,--output", &result_, "RESULT.h5", "The joined result", true}};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& ranks) override {
    const results::RunRecord run = api::merge(ranks, {shards_.begin(), shards_.end()}, result_);
    print_warnings(run.warnings);
    print_summary(run);
    std::cout << "Result: " << result_ << '\n';
    return done;
  }

 private:
  std::vector<std::string> shards_;
  std::string result_;
};

}  // namespace

CommandPointer merge_command() { return std::make_unique<MergeCommand>(); }

}  // namespace guardband::cli
