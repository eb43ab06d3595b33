#pragma once

// Whether the vector kernels give on this processor what plain arithmetic gives.

#include <string>
#include <vector>

namespace guardband::api {

struct KernelCheck {
  std::string instruction_set;
  std::string kernel;
  double error = 0.0;  ///< The largest difference; NaN if the kernel gave one.
  double allowed_error = 0.0;
  std::string unit;

  [[nodiscard]] bool has_passed() const { return error <= allowed_error; }
};

/// Tries each kernel on each instruction set that this processor has, the best set first.
[[nodiscard]] std::vector<KernelCheck> selftest();

/// The same on a few items, for the set that is in use. It throws if any fails.
void check_kernels_in_use();

}  // namespace guardband::api
