#pragma once

// Sector antennas from 400 MHz to 6 GHz: Rec. ITU-R F.1336-5, recommends 3.1.

#include "guardband/core/units.hpp"

namespace guardband::radio {

struct SectorShape {
  double gain_dbi = 0.0;
  double beamwidth_h_deg = 65.0;
  double beamwidth_v_deg = 0.0;  ///< Zero takes it from the gain, by recommends 3.3.
  bool has_average_sidelobes = false;
  double k = 0.7;  ///< k_p or k_a.
  double k_h = 0.7;
  double k_v = 0.3;
};

struct Sector {
  Sector() = default;
  explicit Sector(const SectorShape& sector_shape);

  SectorShape shape;
  double sidelobe_db = 0.0;  ///< -12 for the peak envelope, -15 for the average.
  double back_db = 0.0;      ///< G_180
  double lambda_h_db = 0.0;
  double rear_db = 0.0;               ///< G_hr(180 / phi_3), which is above G_180 in a wide sector.
  double main_lobe_beamwidths = 0.0;  ///< x_k
  double at_4_beamwidths_db = 0.0;
  double incline_db = 0.0;  ///< C
};

/// G_hr, the relative gain in the horizontal plane.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real sector_azimuth_db(Real azimuth_deg, const Sector& sector) {
  const Real x_h = abs(azimuth_deg) * (1.0 / sector.shape.beamwidth_h_deg);
  const Real wide_db =
      -12.0 * exp(log(max(x_h, 0.5)) * (2.0 - sector.shape.k_h)) - sector.lambda_h_db;
  return max(select(x_h <= 0.5, -12.0 * square(x_h), wide_db), sector.back_db);
}

/// Angles are from the boresight, as Pattern::gain_dbi takes them.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real sector_gain_dbi(Real azimuth_deg, Real elevation_deg,
                                                    const Sector& sector) {
  const SectorShape& shape = sector.shape;
  const Real horizontal_db = sector_azimuth_db(azimuth_deg, sector);

  const Real x_v = abs(elevation_deg) * (1.0 / shape.beamwidth_v_deg);
  const Real outer = max(x_v, 0.5);
  const Real near_db = core::to_db(1.0 / (outer * sqrt(outer)) + shape.k_v) + sector.sidelobe_db;
  const Real far_db = sector.at_4_beamwidths_db - log10(outer * 0.25) * sector.incline_db;
  const Real vertical_db = select(x_v < sector.main_lobe_beamwidths, -12.0 * square(x_v),
                                  select(x_v < 4.0, near_db, far_db));

  const Real compression = 1.0 - horizontal_db * (1.0 / sector.rear_db);  // R
  return horizontal_db + compression * vertical_db + shape.gain_dbi;
}

}  // namespace guardband::radio
