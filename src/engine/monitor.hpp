#pragma once

#include <exception>

#include "engine/stopwatch.hpp"
#include "guardband/engine/run.hpp"

namespace guardband::engine {

/// Counts a run's progress, and makes the calls to its caller while items are handed out. An error
/// from those calls waits for the end of the round, since other ranks would wait for this one.
class Monitor {
 public:
  /// Only the main thread may use it.
  Monitor(Callbacks callbacks, bool reports_progress);

  void start(Progress progress);
  void advance(std::uint64_t items);
  /// For when a stop rule or a stage has changed how many items a case has.
  void revise_total(std::uint64_t before, std::uint64_t now);

  /// Once true, it stays true. An error from a callback also asks for a stop.
  [[nodiscard]] bool should_stop();
  /// Throws `Stopped` where that is true.
  void heed_stop();
  void rethrow() const;

 private:
  void report();

  Callbacks callbacks_;
  Progress progress_;
  bool reports_progress_;
  bool is_stopping_ = false;
  std::exception_ptr error_;
  Stopwatch stopwatch_;
};

}  // namespace guardband::engine
