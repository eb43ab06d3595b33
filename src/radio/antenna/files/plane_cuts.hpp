#pragma once

// Makers publish an antenna as its cuts in two planes.

#include "radio/antenna/files/pattern_file.hpp"

namespace guardband::radio {

struct PlaneCuts {
  std::optional<double> gain_dbi;
  Cut horizontal;  ///< Relative to the gain; clockwise.
  Cut vertical;    ///< The same, downwards from the horizon ahead. It may be empty.
  std::optional<StatedBand> band;
  double downtilt_deg = 0.0;  ///< As the file states it. The cuts already show it.
  /// For the summary: what was read, and what was not used.
  std::vector<std::string> remarks;
  /// Revision 1 of the model read MSI files, and summed their cuts as they stood.
  bool was_read_by_revision_1 = false;
};

/// Turns cuts that hold losses, or absolute gains, into levels relative to the gain. True if all
/// were losses.
bool make_relative(const PatternFile& file, PlaneCuts& cuts);

[[nodiscard]] PatternPointer pattern_from_cuts(const PatternFile& file, PlaneCuts cuts);

[[nodiscard]] bool is_msi(const PatternFile& file);
[[nodiscard]] PlaneCuts read_msi(const PatternFile& file);

[[nodiscard]] bool is_nsma(const PatternFile& file);
[[nodiscard]] PlaneCuts read_nsma(const PatternFile& file);

[[nodiscard]] bool is_radio_mobile(const PatternFile& file);
[[nodiscard]] PlaneCuts read_radio_mobile(const PatternFile& file);

}  // namespace guardband::radio
