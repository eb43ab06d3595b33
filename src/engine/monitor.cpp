#include "engine/monitor.hpp"

namespace guardband::engine {

Monitor::Monitor(const Callbacks& callbacks, Progress start, bool reports_progress)
    : callbacks_(callbacks),
      progress_(std::move(start)),
      reports_progress_(reports_progress && callbacks.on_progress) {
  report();
}

void Monitor::advance(std::uint64_t items) {
  progress_.done += items;
  if (items > 0) report();
}

void Monitor::revise_total(std::uint64_t before, std::uint64_t now) {
  progress_.total = progress_.total - before + now;
  if (before != now) report();
}

bool Monitor::should_stop() {
  try {
    is_stopping_ = is_stopping_ || error_ || (callbacks_.should_stop && callbacks_.should_stop());
  } catch (...) {
    error_ = std::current_exception();
    is_stopping_ = true;
  }
  return is_stopping_;
}

void Monitor::rethrow() const {
  if (error_) std::rethrow_exception(error_);
}

void Monitor::report() {
  if (!reports_progress_ || error_) return;
  progress_.elapsed_s = stopwatch_.elapsed_s();
  try {
    callbacks_.on_progress(progress_);
  } catch (...) {
    error_ = std::current_exception();
  }
}

}  // namespace guardband::engine
