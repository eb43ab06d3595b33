#include "engine/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <tuple>

namespace guardband::engine {
namespace {

std::atomic<bool> has_stop_signal{false};

void note_stop_signal(int /*signal*/) { has_stop_signal = true; }

int exit_status = 0;
std::string_view exit_message;

void exit_at_once(int /*signal*/) {
  std::ignore = write(STDERR_FILENO, exit_message.data(), exit_message.size());
  _exit(exit_status);
}

void handle_stop_signals(void (*handler)(int)) {
  for (const int signal : {SIGTERM, SIGUSR1, SIGINT}) {
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = static_cast<int>(signal == SIGINT ? SA_RESTART | SA_RESETHAND : SA_RESTART);
    sigaction(signal, &action, nullptr);
  }
  // Past a limit on file size, a write should fail like any other, not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace

void catch_stop_signals() {
  has_stop_signal = false;
  handle_stop_signals(note_stop_signal);
}

void exit_on_stop_signals(int status, std::string_view message) {
  exit_status = status;
  exit_message = message;
  handle_stop_signals(exit_at_once);
}

bool stop_was_signalled() { return has_stop_signal; }

SavedSignalHandlers::SavedSignalHandlers() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], nullptr, &handlers_[i]);
}

SavedSignalHandlers::~SavedSignalHandlers() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &handlers_[i], nullptr);
}

}  // namespace guardband::engine
