// Antenna files of MSI Planet, as makers of base station antennas publish them.

#include <utility>

#include "guardband/core/corrections.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/core/units.hpp"
#include "radio/antenna/files/plane_cuts.hpp"

namespace guardband::radio {
namespace {

/// The letters that start a line, folded; and what follows them.
std::pair<std::string, std::string_view> split_msi_keyword(std::string_view line) {
  const auto* end = std::ranges::find_if_not(line, [](char letter) {
    return (letter >= 'A' && letter <= 'Z') || (letter >= 'a' && letter <= 'z') || letter == '_';
  });
  std::string keyword = core::lower_case({line.begin(), end});
  std::erase(keyword, '_');
  return {std::move(keyword), std::string_view(end, line.end())};
}

/// The count of angles that follows the name of a cut: 0 if there is none, and nothing if the line
/// only starts with the same word.
std::optional<double> msi_cut_size(std::string_view rest) {
  const std::string_view count = take_word(rest, " \t:=,;");
  return count.empty() ? 0.0 : core::parse_number(count);
}

/// Whether each unit of gain in the line is dBi, and not dBd.
std::vector<bool> msi_gain_units(const std::string& lower) {
  std::vector<bool> are_dbi;
  for (std::size_t at = 0; (at = lower.find("db", at)) != std::string::npos; at += 2) {
    if (lower[at + 2] == 'i' || lower[at + 2] == 'd') are_dbi.push_back(lower[at + 2] == 'i');
  }
  return are_dbi;
}

struct MsiGain {
  double value = 0.0;
  std::optional<bool> is_dbi;
  int line = 0;
  bool ends_in_dbi = false;  ///< All that revision 1 of the model looked at.
  bool has_other_values = false;

  [[nodiscard]] double dbi() const {
    return value + (is_dbi.value_or(false) ? 0.0 : core::dipole_dbi);
  }
};

/// Such as "GAIN 15", "GAIN (dBi) 17,2", "GAIN 17 ±0.5 dBi" and "GAIN 17 dBi (14.85 dBd)".
std::optional<MsiGain> read_msi_gain(const TextLines& lines) {
  const std::string lower = core::lower_case(lines.line());
  const std::size_t tolerance = std::min(lower.find("±"), lower.find("+/-"));
  const std::vector<double> numbers = numbers_among(std::string_view(lower).substr(0, tolerance));
  if (numbers.empty()) return std::nullopt;
  if (!(numbers[0] >= -50.0 && numbers[0] <= 100.0))
    lines.fail(fmt::format("a gain of {} is outside the range -50 to 100", numbers[0]));
  const std::vector<bool> units = msi_gain_units(lower);
  MsiGain gain{.value = numbers[0],
               .line = lines.where().line,
               .ends_in_dbi = core::fold_name(lower).ends_with("dbi")};
  if (!units.empty()) gain.is_dbi = units[0];
  if (numbers.size() == 1) return gain;

  const double excess_db = numbers[0] - numbers[1];
  const bool is_one_gain = abs(abs(excess_db) - core::dipole_dbi) <= 0.2;
  if (units.size() > 1 && units[0] != units[1]) {
    if (!is_one_gain || units[0] != (excess_db > 0.0))
      lines.fail("the gains in dBi and dBd disagree; dBi must be 2.15 dB above dBd");
  } else if (is_one_gain && units.size() == 1 && lower.find('(') < lower.find("db")) {
    gain.is_dbi = excess_db > 0.0;
  } else {
    gain.has_other_values = true;
  }
  return gain;
}

struct MsiHeader {
  std::optional<MsiGain> gain;
  std::optional<StatedBand> band;
  std::optional<double> downtilt_deg;

  void fill_from(const MsiHeader& other) {
    if (!gain) gain = other.gain;
    if (!band) band = other.band;
    if (!downtilt_deg) downtilt_deg = other.downtilt_deg;
  }
};

/// Some files hold several patterns, one after another.
struct MsiPattern {
  MsiHeader header;
  CutPoints horizontal;
  CutPoints vertical;
  bool has_uncounted_angles = false;
};

class MsiReader {
 public:
  explicit MsiReader(const PatternFile& file) : file_(file), lines_(file.lines()) {}

  PlaneCuts read() {
    for (advance(); has_line_;) read_keyword();
    patterns_.back().header.fill_from(pending_);
    for (const MsiPattern& pattern : patterns_) {
      if (pattern.horizontal.empty()) file_.fail("there is no HORIZONTAL cut");
      if (pattern.vertical.empty()) file_.fail("there is no VERTICAL cut");
    }
    if (third_column_line_ > 0)
      file_.warn("numbers after the angle and its loss are not used", third_column_line_);

    const MsiPattern& pattern = chosen();
    PlaneCuts cuts{.gain_dbi = gain_dbi(pattern.header.gain),
                   .horizontal = cut_of(pattern.horizontal),
                   .vertical = cut_of(pattern.vertical),
                   .band = pattern.header.band,
                   .downtilt_deg = pattern.header.downtilt_deg.value_or(0.0),
                   .remarks = {"read as MSI"},
                   .was_read_by_revision_1 = true};
    if (!make_relative(file_, cuts)) {
      if (cuts.remarks.size() == 1)
        cuts.remarks.emplace_back("its negative values are levels below the peak");
      note_correction();
    }
    if (pattern.has_uncounted_angles) note_correction();
    if (!unused_.empty()) cuts.remarks.push_back("not used: " + core::listed(unused_));
    return cuts;
  }

 private:
  void note_correction() const { file_.antenna.note_correction(core::corrections::antenna_files); }

  /// To the next line that is not a comment.
  void advance() {
    do {
      has_line_ = lines_.next();
    } while (has_line_ &&
             std::string_view("#!/;").find(lines_.line()[0]) != std::string_view::npos);
  }

  void read_keyword() {
    const auto [keyword, rest] = split_msi_keyword(lines_.line());
    if (keyword == "horizontal" || keyword == "vertical") {
      if (const std::optional<double> size = msi_cut_size(rest))
        return read_cut(keyword == "horizontal" ? &MsiPattern::horizontal : &MsiPattern::vertical,
                        *size);
    }
    if (keyword == "gain" || keyword.starts_with("gaindb") || keyword.starts_with("gainunit")) {
      read_gain();
    } else if (keyword.starts_with("freq")) {
      pending_.band = parse_band(lines_.line());
    } else if (keyword == "tilt" || keyword == "electricaltilt" || keyword == "etilt") {
      // A range is what the antenna can be set to, not what was measured.
      const std::vector<double> numbers = numbers_among(rest);
      if (numbers.size() == 1 && abs(numbers[0]) <= 90.0 && pending_.downtilt_deg.value_or(0) == 0)
        pending_.downtilt_deg = numbers[0];
    } else if (!patterns_.empty() && starts_with_number(lines_.line())) {
      lines_.fail("these numbers belong to no cut");
    } else {
      note_unused(keyword, lines_.line().substr(0, lines_.line().size() - rest.size()));
    }
    advance();
    if (!has_line_ && patterns_.empty()) file_.fail("there is no HORIZONTAL cut");
  }

  void note_unused(const std::string& keyword, std::string_view spelt) {
    constexpr std::size_t most_named = 30;
    if (keyword == "mechanicaltilt") {
      const std::vector<double> numbers = numbers_among(lines_.line());
      if (!numbers.empty() && numbers[0] != 0.0 && std::ranges::count(unused_, spelt) == 0 &&
          unused_.size() < most_named) {
        file_.warn("the mechanical tilt is not applied; the job aims the antenna",
                   lines_.where().line);
      }
    }
    if (!spelt.empty() && unused_.size() < most_named && std::ranges::count(unused_, spelt) == 0)
      unused_.emplace_back(spelt.substr(0, 30));
  }

  void read_gain() {
    const std::optional<MsiGain> gain = read_msi_gain(lines_);
    if (!gain) {
      const std::vector<bool> units = msi_gain_units(core::lower_case(lines_.line()));
      if (!units.empty()) unit_is_dbi_ = units[0];
    } else if (!pending_.gain) {
      pending_.gain = gain;
    } else if (abs(gain->dbi() - pending_.gain->dbi()) > 0.2) {
      pending_.gain->has_other_values = true;
    }
  }

  void read_cut(CutPoints MsiPattern::*plane, double size) {
    constexpr std::size_t max_patterns = 1000;
    if (patterns_.empty() || !(patterns_.back().*plane).empty()) {
      if (patterns_.size() == max_patterns)
        lines_.fail(fmt::format("there are more than the limit of {} patterns", max_patterns));
      if (!patterns_.empty()) pending_.fill_from(patterns_.back().header);
      patterns_.emplace_back();
    }
    MsiPattern& pattern = patterns_.back();
    pattern.header.fill_from(std::exchange(pending_, {}));
    CutPoints& points = pattern.*plane;
    const int heading = lines_.where().line;
    for (advance(); has_line_ && starts_with_number(lines_.line()); advance()) {
      if (add_cut_point(lines_, lines_.line(), points) && third_column_line_ == 0)
        third_column_line_ = lines_.where().line;
    }
    const auto count = static_cast<double>(points.size());
    if (!(count >= size) || points.empty()) {
      file_.fail(has_line_ ? fmt::format("only {} of these {:g} angles come before line {}", count,
                                         size, lines_.where().line)
                           : fmt::format("the file ends before these {:g} angles do", size),
                 heading);
    }
    const bool only_closes_circle =
        count == size + 1.0 && points.back().angle_deg == points.front().angle_deg + 360.0;
    if (size != 0.0 && count > size && !only_closes_circle) {
      file_.warn(fmt::format("{} angles follow, not {:g}; all are read", count, size), heading);
      pattern.has_uncounted_angles = true;
    }
  }

  [[nodiscard]] const MsiPattern& chosen() const {
    const auto nearest = std::ranges::min_element(patterns_, {}, [&](const MsiPattern& pattern) {
      const std::optional<StatedBand>& band = pattern.header.band;
      if (!band || !file_.freq_mhz) return HUGE_VAL;
      return max(max(band->low_mhz - *file_.freq_mhz, *file_.freq_mhz - band->high_mhz), 0.0);
    });
    if (patterns_.size() > 1) {
      file_.warn(fmt::format(
          "of its {} patterns only number {} is used: the first of those nearest in frequency",
          patterns_.size(), nearest - patterns_.begin() + 1));
    }
    if (nearest != patterns_.begin()) note_correction();
    return *nearest;
  }

  [[nodiscard]] std::optional<double> gain_dbi(std::optional<MsiGain> gain) const {
    if (!gain) return std::nullopt;
    if (!gain->is_dbi) gain->is_dbi = unit_is_dbi_;
    const double earlier_dbi = gain->value + (gain->ends_in_dbi ? 0.0 : core::dipole_dbi);
    const bool was_misread = earlier_dbi != gain->dbi();
    if (file_.antenna.has("gain_dbi")) {
      // A resolved job holds the gain as its revision read it.
      const auto holds = [&](double value_dbi) {
        return was_misread && abs(file_.antenna.number("gain_dbi") - value_dbi) < 1e-9;
      };
      if (holds(earlier_dbi) || holds(gain->dbi()))
        file_.antenna.note_correction(core::corrections::gain_units, false);
      if (holds(earlier_dbi)) {
        file_.antenna.warn(
            "gain_dbi",
            fmt::format("is the file's gain in the wrong unit; leave it out to get {:.4g} dBi",
                        gain->dbi()));
      }
      return gain->dbi();
    }
    if (!gain->is_dbi) {
      file_.assume(fmt::format(
          "GAIN names neither dBi nor dBd, so it is in dBd as the format has it: {:.4g} dBi",
          gain->dbi()));
    }
    if (gain->has_other_values) {
      file_.warn(
          fmt::format("there are several gains; the first is used, as {:.4g} dBi", gain->dbi()),
          gain->line);
    }
    if (was_misread) file_.antenna.note_correction(core::corrections::gain_units);
    return gain->dbi();
  }

  [[nodiscard]] Cut cut_of(const CutPoints& points) const {
    Cut cut = cut_through(points);
    if (std::ranges::any_of(points, [&](const CutPoint& point) {
          return cut.at(point.angle_deg) != point.level_db;
        })) {
      file_.warn("an angle is there twice with two values, which is read as a step");
      note_correction();
    }
    return cut;
  }

  const PatternFile& file_;
  TextLines lines_;
  bool has_line_ = false;
  MsiHeader pending_;  // since the last cut
  std::optional<bool> unit_is_dbi_;
  std::vector<MsiPattern> patterns_;
  std::vector<std::string> unused_;
  int third_column_line_ = 0;
};

}  // namespace

bool is_msi(const PatternFile& file) {
  // The title of a table may name a plane too, but numbers do not follow it at once.
  bool follows_heading = false;
  for (TextLines lines = file.first_lines(); lines.next();) {
    if (follows_heading && starts_with_number(lines.line())) return true;
    const auto [keyword, rest] = split_msi_keyword(lines.line());
    const std::optional<double> size =
        keyword == "horizontal" || keyword == "vertical" ? msi_cut_size(rest) : std::nullopt;
    if (keyword == "horizontal" && size > 0.0 && rest.find(',') == std::string_view::npos)
      return true;
    follows_heading = size.has_value();
  }
  return false;
}

PlaneCuts read_msi(const PatternFile& file) { return MsiReader(file).read(); }

}  // namespace guardband::radio
