#pragma once

#include <algorithm>
#include <string>

#include "guardband/core/code_page.hpp"

namespace guardband::cli {

/// Users' text, without the control characters that would steer a terminal.
[[nodiscard]] inline std::string printable(std::string_view given) {
  std::string text = core::valid_utf8(given);
  std::ranges::replace_if(
      text,
      [](unsigned char letter) { return (letter < 0x20 && letter != '\n') || letter == 0x7f; },
      '?');
  return text;
}

}  // namespace guardband::cli
