#pragma once

// The file of a measured pattern, and what the readers of its formats share.
// docs/methods/antennas.md describes the formats.

#include <optional>
#include <string>
#include <vector>

#include "radio/antenna/files/cut.hpp"
#include "radio/antenna/patterns.hpp"
#include "radio/text_lines.hpp"

namespace guardband::radio {

/// Beams are tilted this far on purpose.
inline constexpr double most_tilt_deg = 20.0;

struct PatternFile {
  [[nodiscard]] TextLines lines() const { return {path.string(), text}; }
  /// The start of the text, which tells its format.
  [[nodiscard]] TextLines first_lines() const;
  [[nodiscard]] std::string edition() const { return "measured, " + path.filename().string(); }

  [[noreturn]] void fail(std::string_view cause, int line = 0) const;
  void warn(std::string_view cause, int line = 0) const;
  void assume(std::string_view sentence) const;
  void inform(std::string_view sentence) const;
  /// If the gain ahead is over 3 dB below the peak, which lies in this direction.
  void warn_of_stray_peak(double ahead_below_peak_db, std::string_view direction) const;

  job::Section antenna;
  std::optional<double> freq_mhz;
  std::filesystem::path path;
  std::string text;
};

struct CutPoint {
  double angle_deg;
  double level_db;
};

/// In the order of the file.
using CutPoints = std::vector<CutPoint>;

/// A single frequency if its ends are the same.
struct StatedBand {
  double low_mhz;
  double high_mhz;
};

/// The first two numbers of a line: an angle and its value. True if more follow.
bool add_cut_point(const TextLines& lines, std::string_view line, CutPoints& points);

/// With a decimal point or comma; no number in these files has thousands.
[[nodiscard]] std::optional<double> parse_written_number(std::string_view word);

[[nodiscard]] bool starts_with_number(std::string_view line);

/// The numbers among words, as in "1710-1880 MHz" or "17,5dBi".
[[nodiscard]] std::vector<double> numbers_among(std::string_view text);

/// In MHz, unless the text names another unit.
[[nodiscard]] std::optional<StatedBand> parse_band(std::string_view text);

/// A repeated angle is a step, as envelopes have them. At the step the higher level holds.
[[nodiscard]] Cut cut_through(const CutPoints& points);

}  // namespace guardband::radio
