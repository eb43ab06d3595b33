#pragma once

// What the variables of mpirun and srun say of this process.

namespace guardband::engine {

struct Launch {
  bool offers_mpi = false;
  int task = 0;
  int task_count = 1;
};

/// A program that is typed into the shell of `srun --pty` inherits that shell's variables, but was
/// not launched.
[[nodiscard]] Launch launch_of_process();

}  // namespace guardband::engine
