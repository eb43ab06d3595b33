#include "api/sharc/yaml_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

#include "guardband/core/error.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::api::sharc {
namespace {

std::optional<double> digits_value(std::string_view digits, int base) {
  std::uint64_t value = 0;
  const char* last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, value, base);
  if (error != std::errc{} || end != last) return std::nullopt;
  return static_cast<double>(value);
}

/// Such as 1:30 or 1:30:15.5. Only one with a fraction may begin with a zero.
std::optional<double> base_60_value(std::string_view text) {
  const std::size_t point = text.find('.');
  if (point == std::string_view::npos && text.starts_with('0')) return std::nullopt;
  const std::string fraction(point == std::string_view::npos ? "" : text.substr(point + 1));
  if (fraction.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
  const std::string_view whole = text.substr(0, point);
  double value = 0.0;
  for (std::size_t start = 0; start <= whole.size();) {
    const std::size_t end = std::min(whole.find(':', start), whole.size());
    const std::optional<double> part = digits_value(whole.substr(start, end - start), 10);
    if (!part || (start > 0 && (*part >= 60.0 || end - start > 2))) return std::nullopt;
    value = value * 60.0 + *part;
    start = end + 1;
  }
  return value + core::parse_number("0." + fraction + "0").value_or(0.0);
}

/// The line up to its comment, with the comment's mark.
std::string_view before_comment(std::string_view line) {
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '#' && (at == 0 || line[at - 1] == ' ' || line[at - 1] == '\t'))
      return line.substr(0, at + 1);
  }
  return line;
}

/// Whether one stands where YAML needs a blank: in the indentation, after a colon, before a
/// comment.
bool has_misplaced_no_break_space(std::string_view line) {
  constexpr std::array<std::string_view, 3> spaces{"\u00a0", "\u2007", "\u202f"};
  return std::ranges::any_of(spaces, [&](std::string_view space) {
    for (std::size_t at = line.find(space); at != std::string_view::npos;
         at = line.find(space, at + 1)) {
      if (at == 0 || line[at - 1] == ':' || line.substr(at + space.size()).starts_with('#'))
        return true;
    }
    return false;
  });
}

std::string named_lines(std::string_view what, const std::vector<int>& lines) {
  std::vector<std::string> numbers;
  numbers.reserve(lines.size());
  for (const int line : lines) numbers.push_back(std::to_string(line));
  return fmt::format("{} on line{} {}", what, lines.size() == 1 ? "" : "s", core::listed(numbers));
}

}  // namespace

std::optional<OtherBaseNumber> other_base_number(std::string_view text) {
  const double sign = text.starts_with('-') ? -1.0 : 1.0;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.starts_with('_') || text.size() > 100) return std::nullopt;
  std::string digits(text);
  std::erase(digits, '_');
  const int base = digits.find(':') != std::string::npos ? 60
                   : text.starts_with("0x")              ? 16
                   : text.starts_with("0b")              ? 2
                   : text.starts_with('0')               ? 8
                                                         : 10;
  if (base == 10) return std::nullopt;
  const std::optional<double> value =
      base == 60 ? base_60_value(digits) : digits_value(digits.substr(base == 8 ? 0 : 2), base);
  if (!value) return std::nullopt;
  return OtherBaseNumber{sign * *value, base};
}

std::pair<int, std::string> FalseBlanks::fault() const {
  std::vector<std::string> kinds;
  if (!no_break_lines.empty()) kinds.push_back(named_lines("a no-break space", no_break_lines));
  if (!tab_lines.empty()) kinds.push_back(named_lines("a tab", tab_lines));
  const int line = tab_lines.empty()        ? no_break_lines.front()
                   : no_break_lines.empty() ? tab_lines.front()
                                            : std::min(tab_lines.front(), no_break_lines.front());
  return {line,
          fmt::format("YAML needs ordinary spaces, and there is {}", fmt::join(kinds, ", and "))};
}

FalseBlanks find_false_blanks(std::string_view text) {
  FalseBlanks found;
  int number = 0;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = before_comment(text.substr(start, end - start));
    start = end + 1;
    ++number;
    const std::size_t indent = line.find_first_not_of(" \t");
    if (indent == std::string_view::npos || line[indent] == '#') continue;
    if (line.find('\t') < indent) found.tab_lines.push_back(number);
    if (has_misplaced_no_break_space(line.substr(indent))) found.no_break_lines.push_back(number);
  }
  return found;
}

}  // namespace guardband::api::sharc
