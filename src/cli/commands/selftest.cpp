#include "guardband/api/selftest.hpp"

#include <fmt/core.h>

#include <iostream>

#include "cli/commands/command.hpp"

namespace guardband::cli {
namespace {

class SelftestCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"selftest", "Checks the vector kernels against plain arithmetic on this processor",
            "guardband selftest"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override { return {}; }

  /// Each rank speaks for its own host.
  [[nodiscard]] bool uses_all_ranks() const override { return true; }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& ranks) override {
    const std::string who = ranks.size() > 1 ? fmt::format("rank {}: ", ranks.rank()) : "";
    bool all_passed = true;
    for (const api::KernelCheck& check : api::selftest()) {
      std::cout << fmt::format("{}{:<8}{:<13}{:<8}off by {:.2g} {}, where {:g} is allowed\n", who,
                               check.instruction_set, check.kernel,
                               check.has_passed() ? "ok" : "FAILED", check.error, check.unit,
                               check.allowed_error);
      all_passed = all_passed && check.has_passed();
    }
    return all_passed ? done : failed;
  }
};

}  // namespace

CommandPointer selftest_command() { return std::make_unique<SelftestCommand>(); }

}  // namespace guardband::cli
