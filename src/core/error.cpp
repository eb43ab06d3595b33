#include "guardband/core/error.hpp"

#include <fmt/core.h>

namespace guardband::core {

std::string locate(const Location& where, std::string_view cause) {
  if (where.file.empty()) return std::string(cause);
  if (where.line <= 0) return fmt::format("{}: {}", where.file, cause);
  return fmt::format("{}:{}: {}", where.file, where.line, cause);
}

}  // namespace guardband::core
