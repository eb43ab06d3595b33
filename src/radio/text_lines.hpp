#pragma once

// What the readers of antenna and filter files share.

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/csv.hpp"

namespace guardband::radio {

/// Walks through the lines of a text that are not blank, without copying them.
class TextLines {
 public:
  TextLines(std::string file, std::string_view text) : where_{std::move(file)}, rest_(text) {}

  /// Moves to the next line, if there is one.
  bool next() {
    constexpr std::size_t max_line_bytes = 100'000;
    while (!rest_.empty()) {
      const std::size_t size = rest_.front() == '\n' ? 0 : std::min(rest_.find('\n'), rest_.size());
      line_ = rest_.substr(0, size);
      rest_.remove_prefix(std::min(size + 1, rest_.size()));
      ++where_.line;
      if (size > max_line_bytes) fail("the line is longer than the limit of 100 kB");
      if (size > 0) line_ = core::trimmed(line_);
      if (!line_.empty()) return true;
    }
    return false;
  }

  /// Trimmed.
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] const core::Location& where() const { return where_; }
  [[noreturn]] void fail(std::string_view cause) const { throw core::InputError(where_, cause); }

 private:
  core::Location where_;
  std::string_view rest_;
  std::string_view line_;
};

/// Takes the first word off the text; empty if there is none.
inline std::string_view take_word(std::string_view& text, std::string_view gaps = " \t") {
  const auto is_gap = [&](char letter) { return std::ranges::count(gaps, letter) > 0; };
  const auto* start = std::ranges::find_if_not(text, is_gap);
  const std::string_view word(start, std::find_if(start, text.end(), is_gap));
  text = {word.end(), text.end()};
  return word;
}

/// A warning about the other columns of a table; empty if it has none.
[[nodiscard]] inline std::string unused_columns(const core::CsvFile& file,
                                                const std::vector<std::size_t>& used) {
  std::vector<std::string> names;
  for (std::size_t column = 0; column < file.headings().size(); ++column) {
    if (std::ranges::count(used, column) > 0) continue;
    const std::string& heading = file.headings()[column];
    names.push_back(heading.empty() ? fmt::format("number {}", column + 1)
                                    : fmt::format("\"{:.40}\"", heading));
  }
  if (names.empty()) return "";
  return names.size() == 1 ? fmt::format("the column {} is not used", names[0])
                           : fmt::format("the columns {} are not used", core::listed(names));
}

}  // namespace guardband::radio
