#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace guardband::core {

/// Where a piece of input came from: a file and a line, or a source without lines such as "--set".
struct Location {
  std::string file;
  int line = 0;  ///< From 1; 0 when the source has no lines.
};

/// A message that fits on a screen: a longer one loses its middle.
[[nodiscard]] std::string shortened(std::string_view message);

/// "a, b and c", or "a, b, c and 12 more".
[[nodiscard]] std::string listed(const std::vector<std::string>& names, std::size_t most = 8);

/// "file:line: cause", shortened, and leaving out the parts that are unknown.
[[nodiscard]] std::string locate(const Location& where, std::string_view cause);

/// A fault that the user can mend in a job, a data file or a command. The program exits with 2.
class InputError : public std::runtime_error {
 public:
  InputError(const Location& where, std::string_view cause)
      : std::runtime_error(locate(where, cause)) {}
  explicit InputError(const std::string& cause) : std::runtime_error(shortened(cause)) {}
};

}  // namespace guardband::core
