#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iostream>

#include "cli/commands/command.hpp"
#include "guardband/core/error.hpp"
#include "guardband/job/keys.hpp"

namespace guardband::cli {
namespace {

struct ShippedJob {
  std::string_view name;
  std::string_view toml;
};

constexpr std::array shipped_jobs{
#include "shipped_jobs.inc"
};

class ExampleCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"example", "Lists the shipped jobs, or prints one to start from",
            "guardband example eess-26ghz > mine.toml"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {{"NAME", &name_, "", "The job to print, or a list that it reads"}};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    if (name_.empty()) {
      list();
      return done;
    }
    std::vector<std::string> names;
    for (const ShippedJob& job : shipped_jobs) {
      names.emplace_back(job.name);
      if (name_ != job.name && name_ != names.back() + ".toml") continue;
      std::cout << job.toml;
      return done;
    }
    throw core::InputError(fmt::format(
        "there is no example \"{}\"; the nearest is {}, and `guardband example` lists them all",
        name_, job::nearest(name_, names)));
  }

 private:
  static void list() {
    std::size_t width = 0;
    for (const ShippedJob& job : shipped_jobs) width = std::max(width, job.name.size());
    for (const auto& [name, toml] : shipped_jobs) {
      if (name.ends_with(".csv")) continue;
      constexpr std::string_view opening = "\ntitle = \"";
      const std::string_view title = toml.substr(toml.find(opening) + opening.size());
      std::cout << fmt::format("{:{}}  {}\n", name, width, title.substr(0, title.find('"')));
    }
  }

  std::string name_;
};

}  // namespace

CommandPointer example_command() { return std::make_unique<ExampleCommand>(); }

}  // namespace guardband::cli
