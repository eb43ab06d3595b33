#include "engine/signals.hpp"

#include <atomic>

namespace guardband::engine {
namespace {

std::atomic<bool> has_stop_signal{false};

void note_stop_signal(int /*signal*/) { has_stop_signal = true; }

}  // namespace

void catch_stop_signals() {
  has_stop_signal = false;
  for (const int signal : {SIGTERM, SIGUSR1, SIGINT}) {
    struct sigaction action {};
    action.sa_handler = note_stop_signal;
    action.sa_flags = static_cast<int>(signal == SIGINT ? SA_RESTART | SA_RESETHAND : SA_RESTART);
    sigaction(signal, &action, nullptr);
  }
  // Past a limit on file size, a write should fail like any other, not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_was_signalled() { return has_stop_signal; }

SavedSignalHandlers::SavedSignalHandlers() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], nullptr, &handlers_[i]);
}

SavedSignalHandlers::~SavedSignalHandlers() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &handlers_[i], nullptr);
}

}  // namespace guardband::engine
