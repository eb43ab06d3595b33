#pragma once

namespace guardband::engine {

/// MPI can start only once in a process, and never after it has ended. So it starts with its first
/// user and ends when the process does. If the host program started it, the host must end it.
class MpiSession {
 public:
  [[nodiscard]] static MpiSession& of_process();

  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  ~MpiSession();

  void join();
  void leave() { --users_; }

 private:
  MpiSession();

  bool has_started_mpi_ = false;
  int users_ = 0;
};

}  // namespace guardband::engine
