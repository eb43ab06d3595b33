#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "guardband/job/section.hpp"

namespace guardband::radio {

struct Band {
  double centre_mhz = 0.0;
  double width_mhz = 0.0;

  [[nodiscard]] constexpr double low_mhz() const { return centre_mhz - width_mhz / 2.0; }
  [[nodiscard]] constexpr double high_mhz() const { return centre_mhz + width_mhz / 2.0; }
};

[[nodiscard]] constexpr double overlap_mhz(const Band& a, const Band& b) {
  return std::max(std::min(a.high_mhz(), b.high_mhz()) - std::max(a.low_mhz(), b.low_mhz()), 0.0);
}

/// Unwanted emissions on either side of a channel.
struct Mask {
  struct Point {
    double offset_mhz;  ///< From the channel's edge.
    double dbm_mhz;
  };

  /// Joined by lines that are straight in decibels; a repeated offset makes a step. The first level
  /// holds from the edge, and the last without end.
  std::vector<Point> points;
  std::string edition;
};

/// What the mask puts into those parts of `band` that lie outside the channel; minus infinity if
/// there are none.
[[nodiscard]] double unwanted_power_dbm(const Mask& mask, const Band& channel, const Band& band);

/// Whether the IMT-2020 mask is defined for a channel centred here.
[[nodiscard]] bool is_imt_2020_band(double freq_mhz);

enum class Transmitter { base_station, indoor_base_station, user };

/// Their names and sources. They set no keys.
[[nodiscard]] std::vector<job::NamedPreset> named_masks();

/// `mask` and `spurious_dbm_mhz`.
[[nodiscard]] job::Keys mask_keys();

/// `power_dbm` is a base station's total; the masks of users do not depend on it.
[[nodiscard]] Mask read_mask(const job::Section& emission, const Band& channel,
                             Transmitter transmitter, double power_dbm);

}  // namespace guardband::radio
