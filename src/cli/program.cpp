#include "guardband/cli/program.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <optional>

#include "cli/commands/command.hpp"
#include "cli/terminal.hpp"
#include "engine/launcher.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::cli {
namespace {

constexpr std::array command_makers{
    run_command,  check_command,   show_command, export_command,  replay_command,  merge_command,
    eval_command, convert_command, keys_command, presets_command, example_command, selftest_command,
};

void declare(CLI::App& parser, const Argument& argument) {
  if (bool* const* flag = std::get_if<bool*>(&argument.target)) {
    parser.add_flag(argument.names, **flag, argument.help);
    return;
  }
  CLI::Option* option = nullptr;
  if (std::string* const* text = std::get_if<std::string*>(&argument.target)) {
    option = parser.add_option(argument.names, **text, argument.help)
                 ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  } else {
    option = parser.add_option(
        argument.names, *std::get<std::vector<std::string>*>(argument.target), argument.help);
    // Each --set takes one word, so that the job may follow it.
    if (argument.names.starts_with('-')) option->allow_extra_args(false);
  }
  option->required(argument.is_required)->type_name(argument.value_name);
}

/// MPI starts only once there is a command, so that --help and --version work under any launcher.
ExitStatus parse_and_execute(int argument_count, const char* const* arguments,
                             std::optional<engine::Ranks>& ranks) {
  CLI::App parser("Guardband: radio spectrum sharing studies.", "guardband");
  parser.set_version_flag("--version", fmt::format("guardband {}", core::program_version()));
  parser.footer(
      "Example:\n  guardband run jobs/eess-26ghz.toml\n\n`guardband COMMAND --help` tells more.");
  parser.require_subcommand(0, 1);
  std::vector<std::pair<CLI::App*, CommandPointer>> commands;
  for (const auto make : command_makers) {
    CommandPointer command = make();
    const Command::Help help = command->help();
    CLI::App* own =
        parser.add_subcommand(help.name, help.summary)->footer("Example:\n  " + help.example);
    for (const Argument& argument : command->arguments()) declare(*own, argument);
    commands.emplace_back(own, std::move(command));
  }
  try {
    parser.parse(argument_count, arguments);
  } catch (const CLI::Success& request) {
    if (engine::launch_of_process().task == 0) parser.exit(request);
    return done;
  } catch (const CLI::ParseError& error) {
    // Otherwise the launcher may end rank 0 before it has spoken.
    ranks.emplace();
    throw core::InputError(
        fmt::format("{}; --help lists the commands and their options", error.what()));
  }

  for (const auto& [own, command] : commands) {
    if (!own->parsed()) continue;
    command->prepare();
    return ranks.emplace().leads() || command->uses_all_ranks() ? command->execute(*ranks) : done;
  }
  if (ranks.emplace().leads()) std::cerr << parser.help();
  return bad_input;
}

ExitStatus report_failure(const std::exception& error, bool is_heard) {
  if (is_heard) std::cerr << "guardband: " << printable(error.what()) << '\n';
  return dynamic_cast<const core::InputError*>(&error) != nullptr ? bad_input : failed;
}

}  // namespace

int run_program(int argument_count, const char* const* arguments) {
  std::optional<engine::Ranks> ranks;
  try {
    const ExitStatus status = parse_and_execute(argument_count, arguments, ranks);
    if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
    return status;
  } catch (const std::exception& error) {
    return report_failure(error, !ranks || ranks->leads());
  }
}

}  // namespace guardband::cli
