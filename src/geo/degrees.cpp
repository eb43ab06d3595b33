#include "geo/degrees.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "guardband/core/text_file.hpp"

namespace guardband::geo {
namespace {

constexpr std::string_view no_angle = "is no angle such as -45.5, 45.5S or 45°30'00\"S";

struct AngleParts {
  std::vector<std::string> numbers;
  char hemisphere = 0;
  bool has_minus = false;
};

bool is_digit_or_point(char mark) { return (mark >= '0' && mark <= '9') || mark == '.'; }

/// In lower case, with a point for a decimal comma, and one ASCII mark for each of the others.
std::string plain_angle(std::string_view given) {
  const std::string text = core::lower_case(given);
  constexpr auto marks = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"°", " "},      {"º", " "},    {"˚", " "},   {"\u00a0", " "}, {"deg", " "}, {":", " "},
       {",", "."},      {"−", "-"},    {"′′", "\""}, {"’’", "\""},    {"´´", "\""}, {"′", "'"},
       {"’", "'"},      {"´", "'"},    {"″", "\""},  {"”", "\""},     {"''", "\""}, {"north", "n"},
       {"south", " s"}, {"east", "e"}, {"west", "w"}});
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    const auto* mark =
        is_digit_or_point(rest.front())
            ? marks.end()
            : std::ranges::find_if(marks, [&](const auto& one) {
                return rest.front() == one.first.front() && rest.starts_with(one.first);
              });
    plain += mark != marks.end() ? mark->second : rest.substr(0, 1);
    rest.remove_prefix(mark != marks.end() ? mark->first.size() : 1);
  }
  return plain;
}

std::optional<AngleParts> split_angle(const std::string& text) {
  AngleParts parts;
  // After "m" for minutes, an "s" on the next number is for seconds.
  bool awaits_seconds = false;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = at;
    while (end < text.size() && is_digit_or_point(text[end])) ++end;
    if (end > at) {
      parts.numbers.push_back(text.substr(at, end - at));
      at = end;
      continue;
    }
    const char mark = text[at++];
    const std::size_t count = parts.numbers.size();
    if (mark == 's' && awaits_seconds && count == 3) {
      awaits_seconds = false;
    } else if (std::string_view("nsew").find(mark) != std::string_view::npos &&
               parts.hemisphere == 0) {
      parts.hemisphere = mark;
    } else if ((mark == 'm' || mark == '\'') && count == 2) {
      awaits_seconds = mark == 'm';
    } else if (mark == '-' && !(count == 0 && parts.has_minus)) {
      parts.has_minus = parts.has_minus || count == 0;
    } else if (mark != ' ' && !(mark == '+' && count == 0) && !(mark == 'd' && count == 1) &&
               !(mark == '"' && count == 3)) {
      return std::nullopt;
    }
  }
  return parts;
}

/// Parts digits that were written together: 453000N, 01030E and 45N3000.
void unpack(AngleParts& parts, Axis axis) {
  if (parts.hemisphere == 0 || parts.numbers.size() > 2) return;
  const std::string packed = parts.numbers.back();
  const std::size_t digits = std::min(packed.find('.'), packed.size());
  if (digits < 4 || (parts.numbers.size() == 2 && digits != 4)) return;
  const bool has_seconds = parts.numbers.size() == 1 && digits > (axis == Axis::latitude ? 4 : 5);
  parts.numbers.back() = packed.substr(0, digits - (has_seconds ? 4 : 2));
  if (has_seconds) parts.numbers.push_back(packed.substr(digits - 4, 2));
  parts.numbers.push_back(packed.substr(digits - 2));
}

}  // namespace

ParsedDegrees parse_degrees(std::string_view text, Axis axis) {
  // 010E30 is an angle east, and no power of ten.
  const auto is_east = [&] {
    return text.find('.') == std::string_view::npos &&
           text.find_first_of("eE") != std::string_view::npos &&
           text.find_first_of("+-") == std::string_view::npos;
  };
  if (const std::optional<double> plain = core::parse_number(text); plain && !is_east())
    return {*plain, std::isfinite(*plain) ? "" : no_angle};

  constexpr std::size_t longest = 60;
  std::optional<AngleParts> parts =
      text.size() <= longest ? split_angle(plain_angle(text)) : std::nullopt;
  if (!parts || parts->numbers.empty() || parts->numbers.size() > 3) return {0.0, no_angle};
  unpack(*parts, axis);
  double value_deg = 0.0;
  for (std::size_t i = 0; i < parts->numbers.size(); ++i) {
    const std::optional<double> part = core::parse_number(parts->numbers[i]);
    if (!part) return {0.0, no_angle};
    if (i + 1 < parts->numbers.size() && *part != std::floor(*part))
      return {0.0, "has decimals before its last part"};
    if (i > 0 && *part > 60.0) return {0.0, "has more than 60 minutes or seconds"};
    value_deg += *part / std::array{1.0, 60.0, 3600.0}[i];
  }
  const char letter = parts->hemisphere;
  if (letter != 0 && (letter == 'n' || letter == 's') != (axis == Axis::latitude))
    return {0.0, "has the letter of the other axis, so latitude and longitude look swapped"};
  if (parts->has_minus && (letter == 'n' || letter == 'e'))
    return {0.0, "has a sign and a letter that disagree"};
  return {parts->has_minus || letter == 's' || letter == 'w' ? -value_deg : value_deg};
}

}  // namespace guardband::geo
