#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace guardband::core {

/// Where a piece of input came from: a file and a line, or a source without lines such as "--set".
struct Location {
  std::string file;
  int line = 0;  ///< From 1; 0 when the source has no lines.
};

/// "file:line: cause", leaving out the parts that are unknown.
[[nodiscard]] std::string locate(const Location& where, std::string_view cause);

/// A fault that the user can mend in a job, a data file or a command. The program exits with 2.
class InputError : public std::runtime_error {
 public:
  InputError(const Location& where, std::string_view cause)
      : std::runtime_error(locate(where, cause)) {}
  explicit InputError(const std::string& cause) : std::runtime_error(cause) {}
};

}  // namespace guardband::core
