#include "radio/antenna/files/pattern_file.hpp"

#include <array>
#include <utility>

#include "guardband/core/text_file.hpp"

namespace guardband::radio {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

using LineWords = std::array<std::string_view, 3>;

LineWords first_words(std::string_view line, std::string_view gaps) {
  LineWords words;
  for (std::string_view& word : words) {
    while (word.empty() && !line.empty()) {
      word = take_word(line, gaps);
      while (word.ends_with(',')) word.remove_suffix(1);
      while (word.starts_with(',')) word.remove_prefix(1);
    }
  }
  return words;
}

}  // namespace

TextLines PatternFile::first_lines() const {
  constexpr std::size_t telling_bytes = 100'000;
  return {path.string(), std::string_view(text).substr(0, telling_bytes)};
}

void PatternFile::fail(std::string_view cause, int line) const {
  throw core::InputError({path.string(), line}, cause);
}

void PatternFile::warn(std::string_view cause, int line) const {
  antenna.warn_at({path.string(), line}, cause);
}

void PatternFile::assume(std::string_view sentence) const {
  antenna.assume(fmt::format("{}: {}", path.filename().string(), sentence));
}

void PatternFile::inform(std::string_view sentence) const {
  antenna.inform(fmt::format("{}: {}", path.filename().string(), sentence));
}

void PatternFile::warn_of_stray_peak(double ahead_below_peak_db, std::string_view direction) const {
  if (ahead_below_peak_db <= 3.0) return;
  warn(fmt::format(
      "the peak is far from the boresight: it lies {}, and the gain ahead is {:.1f} dB lower. It "
      "is the file's 0 degrees that is aimed; check its angles and the sign of its values",
      direction, ahead_below_peak_db));
}

std::optional<double> parse_written_number(std::string_view word) {
  std::string plain(word);
  std::ranges::replace(plain, ',', '.');
  return core::parse_number(plain);
}

bool starts_with_number(std::string_view line) {
  if (line.starts_with("\u2212")) return true;
  const std::size_t first = line.find_first_not_of("+-.");
  return first <= 2 && is_digit(line[first]);
}

bool add_cut_point(const TextLines& lines, std::string_view line, CutPoints& points) {
  if (points.size() == max_cut_points)
    lines.fail(fmt::format("the cut has more than the limit of {} angles", max_cut_points));
  std::string plain(line.substr(0, std::min(line.find('!'), line.find('#'))));
  for (std::size_t at = 0; (at = plain.find("\u00a0", at)) != std::string::npos;)
    plain.replace(at, 2, "  ");
  // Commas are decimal marks where something else parts the numbers.
  LineWords words = first_words(plain, " \t;");
  if (words[1].empty()) words = first_words(plain, " \t;,");
  if (words[1].empty()) lines.fail("expected an angle and its value");
  const auto number = [&](std::string_view word, double most) {
    const double value = parse_written_number(word).value_or(std::nan(""));
    if (!(abs(value) <= most))
      lines.fail(fmt::format("\"{:.20}\" is not a number from {} to {}", word, -most, most));
    return value;
  };
  points.push_back({number(words[0], 360.0), number(words[1], 300.0)});
  return starts_with_number(words[2]);
}

std::vector<double> numbers_among(std::string_view text) {
  std::vector<double> numbers;
  const auto has_digit = [&](std::size_t at) { return at < text.size() && is_digit(text[at]); };
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!has_digit(at)) continue;
    const std::size_t start = at > 0 && text[at - 1] == '.' ? at - 1 : at;
    while (has_digit(at)) ++at;
    if (has_digit(at + 1) && (text[at] == '.' || text[at] == ',')) ++at;
    while (has_digit(at)) ++at;
    if (has_digit(at + 2) && (text[at] == 'e' || text[at] == 'E')) at += 2;
    while (has_digit(at)) ++at;
    // A hyphen between two numbers makes a range.
    const std::string_view before = text.substr(0, start);
    const bool is_negative = (before.ends_with('-') || before.ends_with("\u2212")) &&
                             !(start > 1 && has_digit(start - 2));
    const double size = parse_written_number(text.substr(start, at - start)).value_or(HUGE_VAL);
    numbers.push_back(is_negative ? -size : size);
  }
  return numbers;
}

std::optional<StatedBand> parse_band(std::string_view text) {
  const std::vector<double> numbers = numbers_among(text);
  if (numbers.empty()) return std::nullopt;
  const std::string lower = core::lower_case(text);
  const auto names = [&](const char* unit) { return lower.find(unit) != std::string::npos; };
  const double unit_mhz = names("ghz")                   ? 1e3
                          : names("khz")                 ? 1e-3
                          : names("hz") && !names("mhz") ? 1e-6
                                                         : 1.0;
  const double first_mhz = abs(numbers.front()) * unit_mhz;
  const double last_mhz = abs(numbers.back()) * unit_mhz;
  const StatedBand band{min(first_mhz, last_mhz), max(first_mhz, last_mhz)};
  if (!(band.low_mhz > 0.0 && std::isfinite(band.high_mhz))) return std::nullopt;
  return band;
}

Cut cut_through(const CutPoints& points) {
  const double onwards_deg = points.back().angle_deg < points.front().angle_deg ? -1e-9 : 1e-9;
  Cut cut;
  for (const auto& [angle_deg, given_db] : points) {
    double& kept_db = cut.emplace(angle_deg, given_db).first->second;
    if (given_db < kept_db) cut[angle_deg + onwards_deg] = given_db;
    if (given_db > kept_db) cut.emplace(angle_deg - onwards_deg, std::exchange(kept_db, given_db));
  }
  return cut;
}

}  // namespace guardband::radio
