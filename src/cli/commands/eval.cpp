#include <fmt/core.h>

#include <iostream>

#include "cli/commands/command.hpp"
#include "cli/summary.hpp"
#include "cli/terminal.hpp"
#include "guardband/api/evaluate.hpp"
#include "guardband/api/key_reference.hpp"
#include "guardband/results/csv_writer.hpp"

namespace guardband::cli {
namespace {

class EvalCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"eval", "Works out one formula, and prints CSV",
            "guardband eval uma freq_mhz=3500 distance_m=500"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {{"MODEL", &model_, "",
             "The model. Leave it out to list the models, or give it alone to list its keys"},
            {"INPUTS", &assignments_, "KEY=VALUE", "Inputs that hold for all cases"},
            {"--cases", &cases_, "FILE.csv",
             "A table with a column for each key and a row for each case; - is standard input"},
            {"--keep-columns", &keeps_columns_, "",
             "Passes the columns that are no keys through to the output"}};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    if (model_.empty()) {
      if (!cases_.empty()) throw core::InputError("name the model before --cases");
      for (const api::ModelDescription& model : api::describe_models())
        std::cout << fmt::format("{:<20}{}\n", model.name, model.summary);
      return done;
    }
    const api::ModelDescription model = api::describe_model(model_);
    if (assignments_.empty() && cases_.empty()) {
      std::cout << fmt::format("{}\n\n{}\nExample:\n  guardband eval {} {}\n", model.summary,
                               api::key_tables(model.keys), model.name, model.example);
      return done;
    }
    std::vector<job::Setting> inputs;
    inputs.reserve(assignments_.size());
    for (const std::string& assignment : assignments_)
      inputs.push_back(job::parse_setting(assignment, "eval " + model.name));
    const api::Evaluation evaluation =
        api::evaluate_cases(model.name, inputs, {cases_, keeps_columns_});
    print_warnings(evaluation.warnings);
    for (const std::string& sentence : evaluation.readings)
      std::cerr << printable(sentence) << '\n';
    for (const std::string& sentence : evaluation.assumptions)
      std::cerr << "Assumed: " << printable(sentence) << '\n';
    results::write_csv(evaluation.table, std::cout);
    return done;
  }

 private:
  std::string model_;
  std::vector<std::string> assignments_;
  std::string cases_;
  bool keeps_columns_ = false;
};

}  // namespace

CommandPointer eval_command() { return std::make_unique<EvalCommand>(); }

}  // namespace guardband::cli
