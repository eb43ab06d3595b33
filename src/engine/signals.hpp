#pragma once

// For programs that own their process. A run through the api never comes here.

#include <array>
#include <csignal>
#include <string_view>

namespace guardband::engine {

/// From now on SIGTERM, SIGUSR1 and SIGINT only make stop_was_signalled() true. A second SIGINT
/// ends the process at once. Signals that came before this call are forgotten.
void catch_stop_signals();

/// Until catch_stop_signals(), those signals end the process at once with this status, and with
/// this line on standard error. The text must outlive that.
void exit_on_stop_signals(int status, std::string_view message);

[[nodiscard]] bool stop_was_signalled();

/// When it ends, it puts back the handlers that catch_stop_signals() has replaced meanwhile.
class SavedSignalHandlers {
 public:
  SavedSignalHandlers();
  SavedSignalHandlers(const SavedSignalHandlers&) = delete;
  SavedSignalHandlers& operator=(const SavedSignalHandlers&) = delete;
  ~SavedSignalHandlers();

 private:
  static constexpr std::array signals{SIGTERM, SIGUSR1, SIGINT, SIGXFSZ};
  std::array<struct sigaction, signals.size()> handlers_{};
};

}  // namespace guardband::engine
