#pragma once

// What an NSMA file holds, in the tagged layout of Recommendation WG16.99.050 (and TIA-804), or in
// the plain one for microwave dishes of WG16.89.003.

#include <set>

#include "radio/antenna/files/pattern_file.hpp"

namespace guardband::radio {

struct NsmaCut {
  std::string plane;         ///< In lower case: "az", "h", "el", "v", or an angle.
  std::string polarisation;  ///< In lower case: the antenna's and the source's, as in "h/v".
  double freq_mhz = 0.0;     ///< 0 if it is not stated.
  int line = 0;
  std::optional<double> stated_size;
  CutPoints points;
};

struct NsmaFile {
  std::string_view layout;
  std::optional<StatedBand> band;
  /// At the bottom, the middle and the top of the band.
  std::optional<double> low_gain, mid_gain, high_gain;
  std::string gain_unit;   ///< "dbi" or "dbd"; empty if it is not stated.
  std::string value_unit;  ///< Those, "dbr" or "lin".
  double downtilt_deg = 0.0;
  bool has_phases = false;
  std::set<std::string> unused_fields;
  std::vector<NsmaCut> cuts;
};

[[nodiscard]] bool is_tagged_nsma(const PatternFile& file);
[[nodiscard]] bool is_plain_nsma(const PatternFile& file);
[[nodiscard]] NsmaFile parse_nsma(const PatternFile& file);

}  // namespace guardband::radio
