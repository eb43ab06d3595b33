#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

namespace guardband::engine {

/// Waits a little longer each time: at first not at all, in the end half a millisecond.
class Backoff {
 public:
  void wait() {
    constexpr int eager_tries = 200;
    constexpr int longest_us = 500;
    tries_ = std::min(tries_ + 1, eager_tries + longest_us);
    if (tries_ > eager_tries)
      std::this_thread::sleep_for(std::chrono::microseconds(tries_ - eager_tries));
  }

 private:
  int tries_ = 0;
};

}  // namespace guardband::engine
