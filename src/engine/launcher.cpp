#include "engine/launcher.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <initializer_list>

namespace guardband::engine {
namespace {

bool has_any(std::initializer_list<const char*> variables) {
  return std::ranges::any_of(variables, [](const char* name) { return std::getenv(name); });
}

/// The number in the first of these that is set.
int first_number(std::initializer_list<const char*> variables, int otherwise) {
  for (const char* name : variables) {
    if (const char* text = std::getenv(name))
      return static_cast<int>(std::strtol(text, nullptr, 10));
  }
  return otherwise;
}

bool is_in_shell_of_srun() {
  const int task_pid = first_number({"SLURM_TASK_PID"}, 0);
  if (!has_any({"SLURM_PTY_PORT"}) || task_pid == getpid()) return false;
  // An srun within that shell passes the port on, but gives its own tasks no terminal.
  std::error_code is_gone;
  const std::filesystem::path input =
      std::filesystem::read_symlink(fmt::format("/proc/{}/fd/0", task_pid), is_gone);
  return is_gone || input.native().starts_with("/dev/pts/");
}

}  // namespace

Launch launch_of_process() {
  const bool is_of_mpirun = has_any({"OMPI_COMM_WORLD_SIZE", "MPI_LOCALRANKID"});
  if (!is_of_mpirun && is_in_shell_of_srun()) return {};
  return {is_of_mpirun || has_any({"PMIX_RANK", "PMI_RANK", "PMI_SIZE"}),
          first_number({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"}, 0),
          first_number({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}, 1)};
}

}  // namespace guardband::engine
