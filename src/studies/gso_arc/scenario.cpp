#include "studies/gso_arc/scenario.hpp"

#include <algorithm>
#include <cmath>

#include "guardband/core/units.hpp"

namespace guardband::studies::gso_arc {

double PfdMask::at(double angle_deg) const {
  const auto above = std::ranges::upper_bound(arrival_deg, angle_deg);
  if (above == arrival_deg.begin()) return dbw_m2_hz.front();
  if (above == arrival_deg.end()) return dbw_m2_hz.back();
  const auto i = static_cast<std::size_t>(above - arrival_deg.begin());
  return std::lerp(dbw_m2_hz[i - 1], dbw_m2_hz[i],
                   (angle_deg - arrival_deg[i - 1]) / (arrival_deg[i] - arrival_deg[i - 1]));
}

CellInterference Scenario::interference(Cell cell) const {
  constexpr double earth_radius_km = 6378.137;
  constexpr double orbit_radius_km = 42'164.0;
  const SinCos lat = sin_cos_turns(cell.lat_deg / 360.0);
  const SinCos azimuth = sin_cos_turns(cell.azimuth_deg / 360.0);
  const SinCos tilt = sin_cos_turns(elevation_deg / 360.0);

  CellInterference found{
      .terms = {.pfd_floor = core::from_db(-pfd_spread_db), .shape = gain_shape}};
  for (const double longitude_deg : longitudes_deg) {
    const SinCos lon = sin_cos_turns(longitude_deg / 360.0);
    const double up_km = orbit_radius_km * lat.cos * lon.cos - earth_radius_km;
    if (up_km < 0.0) continue;
    const double east_km = orbit_radius_km * lon.sin;
    const double north_km = -orbit_radius_km * lat.sin * lon.cos;
    const double arrival_deg = core::to_degrees(atan2(up_km, std::hypot(east_km, north_km)));

    const double along_km = east_km * azimuth.sin + north_km * azimuth.cos;
    const double left_km = north_km * azimuth.sin - east_km * azimuth.cos;
    const double ahead_km = along_km * tilt.cos + up_km * tilt.sin;
    const double above_km = up_km * tilt.cos - along_km * tilt.sin;
    const double off_axis_deg = core::to_degrees(atan2(std::hypot(left_km, above_km), ahead_km));
    const double gain_dbi =
        antenna->is_symmetric()
            ? antenna->off_axis_gain_dbi(off_axis_deg)
            : antenna->gain_dbi(core::to_degrees(atan2(left_km, ahead_km)),
                                core::to_degrees(atan2(above_km, std::hypot(left_km, ahead_km))));

    const double level = core::from_db(unit_inr_db + mask.at(arrival_deg) + gain_dbi);
    if (level == 0.0) continue;  // in a null of the pattern
    found.deterministic += level;
    if (off_axis_deg <= antenna->main_lobe_edge_deg()) {
      found.terms.main_lobe.push_back(level);
    } else {
      found.terms.side_lobe.push_back(level * gain_scale);
    }
  }
  return found;
}

}  // namespace guardband::studies::gso_arc
