#pragma once

// Antenna files of MSI Planet, as makers of base station antennas publish them.

#include <filesystem>
#include <optional>

#include "radio/antenna/cut.hpp"

namespace guardband::radio {

struct MsiPattern {
  /// Below the peak, at an azimuth to the left of the boresight and an elevation above it.
  [[nodiscard]] double loss_db(double azimuth_deg, double elevation_deg) const;

  std::optional<double> gain_dbi;
  Cut horizontal_loss_db;  ///< Clockwise.
  Cut vertical_loss_db;    ///< Downwards from the horizon ahead.
  double deepest_db = 0.0;
};

/// Empty if the file has no HORIZONTAL line, and so is of another kind.
[[nodiscard]] std::optional<MsiPattern> read_msi(const std::filesystem::path& file);

}  // namespace guardband::radio
