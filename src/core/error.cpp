#include "guardband/core/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace guardband::core {

std::string shortened(std::string_view message) {
  constexpr std::size_t most_bytes = 1600;
  constexpr std::ptrdiff_t most_lines = 20;
  std::string text;
  if (message.size() <= most_bytes) {
    text = message;
  } else {
    const auto letter_start = [&](std::size_t at) {
      while (at > 0 && (static_cast<unsigned char>(message[at]) & 0xC0U) == 0x80U) --at;
      return at;
    };
    text = fmt::format("{} [...] {}", message.substr(0, letter_start(most_bytes / 2)),
                       message.substr(letter_start(message.size() - most_bytes / 4)));
  }
  if (std::ranges::count(text, '\n') >= most_lines) std::ranges::replace(text, '\n', ' ');
  return text;
}

std::string listed(const std::vector<std::string>& names, std::size_t most) {
  if (names.size() < 2) return names.empty() ? "" : names.front();
  const bool is_whole = names.size() <= most + 1;
  return fmt::format("{} and {}",
                     fmt::join(std::span(names).first(is_whole ? names.size() - 1 : most), ", "),
                     is_whole ? names.back() : fmt::format("{} more", names.size() - most));
}

std::string locate(const Location& where, std::string_view cause) {
  if (where.file.empty()) return shortened(cause);
  if (where.line == 0) return shortened(fmt::format("{}: {}", where.file, shortened(cause)));
  return shortened(fmt::format("{}:{}: {}", where.file, where.line, shortened(cause)));
}

}  // namespace guardband::core
