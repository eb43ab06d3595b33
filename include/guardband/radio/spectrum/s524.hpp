#pragma once

#include <optional>

#include "guardband/radio/antenna/pattern.hpp"

namespace guardband::radio {

struct DensityLimit {
  double power_dbw_mhz;  ///< Into the antenna.
  double off_axis_deg;   ///< Where the pattern touches the mask.
};

/// The highest power density that keeps an earth station within the off-axis e.i.r.p. mask of Rec.
/// ITU-R S.524-9, recommends 2 to 4. Empty outside its bands, at 6, 13, 14 and 27.5 to 30 GHz.
[[nodiscard]] std::optional<DensityLimit> s524_density_limit(const Pattern& antenna,
                                                             double freq_mhz);

}  // namespace guardband::radio
