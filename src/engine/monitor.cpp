#include "engine/monitor.hpp"

#include <algorithm>
#include <utility>

#include "engine/stopped.hpp"

namespace guardband::engine {

Monitor::Monitor(Callbacks callbacks, bool reports_progress)
    : callbacks_(std::move(callbacks)),
      reports_progress_(reports_progress && callbacks_.on_progress) {}

void Monitor::start(Progress progress) {
  progress_ = std::move(progress);
  stopwatch_ = {};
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

void Monitor::heed_stop() {
  if (should_stop()) throw Stopped();
}

void Monitor::rethrow() const {
  if (error_) std::rethrow_exception(error_);
}

void Monitor::report() {
  if (!reports_progress_ || error_) return;
  progress_.elapsed_s = stopwatch_.elapsed_s();
  try {
    // Another rank's stages add to the total only when it hands in their case.
    Progress shown = progress_;
    shown.total = std::max(shown.total, shown.done);
    callbacks_.on_progress(shown);
  } catch (...) {
    error_ = std::current_exception();
  }
}

}  // namespace guardband::engine
