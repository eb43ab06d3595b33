#pragma once

#include "guardband/engine/run.hpp"

namespace guardband::engine {

/// Shows progress on standard error: a bar on a terminal, and now and then a plain line in a log.
class ProgressPrinter {
 public:
  ProgressPrinter();
  ProgressPrinter(const ProgressPrinter&) = delete;
  ProgressPrinter& operator=(const ProgressPrinter&) = delete;
  ~ProgressPrinter() { wipe_bar(); }

  void show(const Progress& progress);
  /// Clears the line for other output.
  void wipe_bar();

 private:
  bool is_terminal_;
  bool has_started_ = false;
  bool has_drawn_bar_ = false;
  double next_report_s_;
};

}  // namespace guardband::engine
