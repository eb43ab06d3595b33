#include "guardband/api/presets.hpp"

#include <fmt/core.h>

#include <iostream>

#include "cli/commands/command.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/job/keys.hpp"

namespace guardband::cli {
namespace {

class PresetsCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"presets", "Lists the presets with their sources, or prints the values of one",
            "guardband presets IMT-3.5GHz-macro"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {{"NAME", &name_, "", "The preset to print"}};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    std::vector<std::string> names;
    bool is_known = name_.empty();
    for (const auto& [key, preset] : api::presets()) {
      names.push_back(preset.name);
      if (name_.empty()) {
        std::cout << fmt::format("{:18}  {:16}  {}{}\n", preset.name, key, preset.source,
                                 preset.unverified.empty() ? "" : " (unverified)");
      } else if (core::fold_name(name_) == core::fold_name(preset.name)) {
        is_known = true;
        std::cout << fmt::format("# {} = \"{}\": {}\n{}\n", key, preset.name, preset.source,
                                 preset.values);
        if (!preset.unverified.empty()) std::cout << "# Unverified:\n" << preset.unverified << '\n';
      }
    }
    if (is_known) return done;
    throw core::InputError(fmt::format("there is no preset \"{}\"; the nearest is {}", name_,
                                       job::nearest(name_, names)));
  }

 private:
  std::string name_;
};

}  // namespace

CommandPointer presets_command() { return std::make_unique<PresetsCommand>(); }

}  // namespace guardband::cli
