#include "radio/spectrum/touchstone.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "guardband/core/maths.hpp"
#include "guardband/core/text_file.hpp"
#include "radio/text_lines.hpp"

namespace guardband::radio {
namespace {

/// Also infinity and NaN as programs built on Windows print them: "-1.#INF", "1.#QNAN".
std::optional<double> parse_touchstone_number(std::string_view word) {
  if (const std::optional<double> number = core::parse_number(word)) return number;
  if (word.find("1.#") > 1) return std::nullopt;
  if (word.find("#inf") == std::string_view::npos) return std::nan("");
  return word.starts_with('-') ? -HUGE_VAL : HUGE_VAL;
}

class TouchstoneReader {
 public:
  TouchstoneReader(const std::filesystem::path& file, std::string_view text)
      : lines_(file.string(), text) {}

  Touchstone read() {
    while (!is_done_ && lines_.next()) {
      const std::string line = core::lower_case(lines_.line().substr(0, lines_.line().find('!')));
      if (line.starts_with('#')) {
        read_options(std::string_view(line).substr(1));
      } else if (line.starts_with('[')) {
        read_keyword(line);
      } else if (is_in_data_ && !line.empty()) {
        read_data(line);
      } else if (is_in_reference_) {
        read_resistances(line);
      }
    }
    if (!record_.empty()) lines_.fail("the last frequency lacks some of its values");
    if (points_.empty()) lines_.fail("there are no network data");

    Touchstone file{.reading = reading()};
    if (const auto count = static_cast<double>(points_.size());
        stated_count_.value_or(count) != count) {
      file.warning = fmt::format("{:g} frequencies are announced, and {} follow; is it cut off?",
                                 stated_count_.value_or(count), count);
    }
    file.points = std::move(points_);
    return file;
  }

 private:
  [[nodiscard]] std::string reading() const {
    return fmt::format(
        "read as Touchstone: S21 at {} frequencies from {:g} to {:g} MHz, between ports of {} "
        "ohms; the other parameters{} are not used",
        points_.size(), points_.front().freq_mhz, points_.back().freq_mhz,
        resistances_ohm_.empty() ? "50" : fmt::to_string(fmt::join(resistances_ohm_, " and ")),
        has_noise_ ? " and the noise data" : "");
  }

  /// One for both ports, or one for each. Returns what follows them.
  std::string_view read_resistances(std::string_view words) {
    for (std::string_view rest = words;; words = rest) {
      const std::optional<double> ohms = core::parse_number(take_word(rest));
      if (!ohms) return words;
      if (resistances_ohm_.size() == 2) lines_.fail("a filter has two ports, not more resistances");
      resistances_ohm_.push_back(*ohms);
    }
  }

  void read_options(std::string_view words) {
    if (has_options_) return;  // the format ignores all but the first
    has_options_ = true;
    const std::map<std::string_view, double> units{
        {"hz", 1e-6}, {"khz", 1e-3}, {"mhz", 1}, {"ghz", 1e3}};
    for (std::string_view word; !(word = take_word(words)).empty();) {
      if (units.contains(word)) {
        unit_mhz_ = units.at(word);
      } else if (word == "db" || word == "ma" || word == "ri") {
        format_ = word;
      } else if (word == "r") {
        const std::string_view rest = read_resistances(words);
        // Some programs write a complex impedance.
        if (rest.size() == words.size()) take_word(words);
        if (rest.size() < words.size()) words = rest;
      } else if (word != "s") {
        lines_.fail(fmt::format(
            "cannot use the option \"{:.20}\": S-parameters as DB, MA or RI are needed", word));
      }
    }
  }

  void read_keyword(std::string_view line) {
    const std::size_t end = line.find(']');
    if (end == std::string_view::npos) lines_.fail("a keyword lacks its ]");
    const std::string_view keyword = line.substr(1, end - 1);
    std::string_view rest = line.substr(end + 1);
    is_in_reference_ = keyword == "reference";
    if (is_in_reference_) {
      resistances_ohm_.clear();
      read_resistances(rest);
    }
    const std::string_view argument = take_word(rest);
    if (keyword == "number of ports" && argument != "2") lines_.fail("a filter has two ports");
    if (keyword == "mixed-mode order") lines_.fail("mixed-mode parameters are not a filter's S21");
    if (keyword == "number of frequencies") stated_count_ = core::parse_number(argument);
    if (keyword == "two-port data order") s12_is_first_ = argument == "12_21";
    if (keyword == "matrix format") is_full_matrix_ = argument == "full";
    has_keywords_ = true;
    is_in_data_ = keyword == "network data";
    has_noise_ = keyword == "noise data";
    is_done_ = has_noise_ || keyword == "end";
  }

  void read_data(std::string_view words) {
    if (!has_options_) lines_.fail("expected the option line, such as \"# MHz S DB R 50\"");
    const bool starts_record = record_.empty();
    for (std::string_view word; !(word = take_word(words)).empty();) {
      const std::optional<double> number = parse_touchstone_number(word);
      if (!number) lines_.fail(fmt::format("\"{:.20}\" is not a number", word));
      record_.push_back(*number);
    }
    if (record_.empty()) return;
    const double freq_mhz = record_.front() * unit_mhz_;
    if (!std::isfinite(freq_mhz)) lines_.fail("the frequency is not a finite number");
    if (starts_record && !points_.empty() && freq_mhz <= points_.back().freq_mhz) {
      // In version 1 this is all that marks the start of the noise parameters.
      if (record_.size() != 5) lines_.fail("the frequencies must rise");
      record_.clear();
      is_done_ = has_noise_ = true;
      return;
    }
    const std::size_t size = is_full_matrix_ ? 9 : 7;
    if (record_.size() > size || (!has_keywords_ && record_.size() < size)) {
      lines_.fail(fmt::format("{} values where a two-port file has {}", record_.size(), size));
    }
    if (record_.size() < size) return;
    if (points_.size() == max_filter_points)
      lines_.fail(
          fmt::format("there are more than the limit of {} frequencies", max_filter_points));
    points_.push_back({freq_mhz, s21_db(), lines_.where().line});
    record_.clear();
  }

  /// Only S21 need be a number: a perfect match is minus infinity in decibels, and has no phase.
  [[nodiscard]] double s21_db() const {
    const std::size_t s21 = is_full_matrix_ && s12_is_first_ ? 5 : 3;
    const double level_db = format_ == "db" ? record_[s21]
                            : format_ == "ri"
                                ? 20.0 * std::log10(std::hypot(record_[s21], record_[s21 + 1]))
                                : 20.0 * std::log10(abs(record_[s21]));
    if (!(level_db < HUGE_VAL)) lines_.fail("S21 is not a finite number");
    constexpr double deepest_db = -300.0;  // stands for a perfect null
    return max(level_db, deepest_db);
  }

  TextLines lines_;
  bool has_options_ = false;
  bool has_keywords_ = false;  // as in version 2, which lets a record span lines
  bool has_noise_ = false;
  bool is_in_data_ = true;
  bool is_in_reference_ = false;
  bool is_done_ = false;
  bool is_full_matrix_ = true;
  bool s12_is_first_ = false;
  double unit_mhz_ = 1e3;
  std::string format_ = "ma";
  std::optional<double> stated_count_;
  std::vector<double> resistances_ohm_;
  std::vector<double> record_;
  std::vector<Transmission> points_;
};

}  // namespace

Touchstone read_touchstone(const std::filesystem::path& file) {
  const std::string text = core::read_text_file(file, {16, "a Touchstone file"});
  return TouchstoneReader(file, text).read();
}

}  // namespace guardband::radio
