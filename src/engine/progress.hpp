#pragma once

#include <cstdint>
#include <string>

#include "engine/stopwatch.hpp"

namespace guardband::engine {

/// On standard error: a bar on a terminal, and now and then a plain line in a log.
class Progress {
 public:
  Progress(std::string item_noun, std::uint64_t done, std::uint64_t total, bool is_shown);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  /// Wipes the bar.
  ~Progress();

  void advance(std::uint64_t items);
  /// For items that a stop rule has made needless.
  void drop(std::uint64_t items) { total_ -= items; }

 private:
  std::string item_noun_;
  std::uint64_t done_before_;
  std::uint64_t done_;
  std::uint64_t total_;
  bool is_shown_;
  bool is_terminal_;
  bool has_drawn_bar_ = false;
  double next_report_s_;
  Stopwatch stopwatch_;
};

}  // namespace guardband::engine
