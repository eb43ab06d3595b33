#pragma once

// Commands declare their arguments here, so that CLI11's headers are compiled once.

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "guardband/engine/ranks.hpp"

namespace guardband::cli {

enum ExitStatus : int { done = 0, failed = 1, bad_input = 2, stopped_with_checkpoint = 3 };

struct Argument {
  std::string names;  ///< "JOB" for a positional one, or such as "-o,--output".
  std::variant<std::string*, std::vector<std::string>*, bool*> target;
  std::string value_name;
  std::string help;
  bool is_required = false;
};

class Command {
 public:
  struct Help {
    std::string name;
    std::string summary;
    std::string example;
  };

  virtual ~Command() = default;

  [[nodiscard]] virtual Help help() const = 0;
  /// Their targets are members of this command.
  [[nodiscard]] virtual std::vector<Argument> arguments() = 0;
  /// Other commands are executed by rank 0 alone.
  [[nodiscard]] virtual bool uses_all_ranks() const { return false; }
  /// Before MPI starts, which can take seconds.
  virtual void prepare() {}
  [[nodiscard]] virtual ExitStatus execute(const engine::Ranks& ranks) = 0;
};

using CommandPointer = std::unique_ptr<Command>;

[[nodiscard]] CommandPointer run_command();
[[nodiscard]] CommandPointer check_command();
[[nodiscard]] CommandPointer show_command();
[[nodiscard]] CommandPointer export_command();
[[nodiscard]] CommandPointer replay_command();
[[nodiscard]] CommandPointer merge_command();
[[nodiscard]] CommandPointer eval_command();
[[nodiscard]] CommandPointer convert_command();
[[nodiscard]] CommandPointer keys_command();
[[nodiscard]] CommandPointer presets_command();
[[nodiscard]] CommandPointer example_command();
[[nodiscard]] CommandPointer selftest_command();

/// The value of a numeric option, checked as a job's keys are.
[[nodiscard]] double option_number(const std::string& option, const std::string& text, double min,
                                   double max);
[[nodiscard]] std::uint64_t option_count(const std::string& option, const std::string& text,
                                         double min, double max);

}  // namespace guardband::cli
