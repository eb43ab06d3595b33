#pragma once

namespace guardband::cli {

/// The program `guardband`. Gives its exit status: 0 done, 2 bad input, 3 stopped early with a
/// checkpoint, 1 anything else.
[[nodiscard]] int run_program(int argument_count, const char* const* arguments);

}  // namespace guardband::cli
