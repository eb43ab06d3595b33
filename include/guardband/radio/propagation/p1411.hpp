#pragma once

// Site-general loss on short outdoor paths in cities: Rec. ITU-R P.1411-9, eq. (1), Tables 4 and 8.

#include "guardband/radio/propagation/link_model.hpp"

namespace guardband::radio {

/// One end above the roofs, or both ends in the street.
enum class ShortPath { over_roofs, street_canyon };

[[nodiscard]] inline LogDistanceLaw p1411_law(ShortPath path, bool is_clear, double freq_mhz) {
  if (path == ShortPath::over_roofs) {
    return is_clear ? abg_law(2.29, 28.6, 1.96, 3.48, freq_mhz)
                    : abg_law(4.39, -6.27, 2.30, 6.89, freq_mhz);
  }
  return is_clear ? abg_law(2.12, 29.2, 2.11, 5.06, freq_mhz)
                  : abg_law(4.00, 10.2, 2.36, 7.60, freq_mhz);
}

}  // namespace guardband::radio
