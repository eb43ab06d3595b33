#include "guardband/radio/propagation/p452.hpp"

namespace guardband::radio::p452 {

geo::LatLon path_centre(Edition edition, geo::LatLon tx, geo::LatLon rx, double length_km) {
  const SinCos<double> from = sin_cos_turns(tx.lat_deg / 360.0);
  const SinCos<double> to = sin_cos_turns(rx.lat_deg / 360.0);
  const SinCos<double> apart = sin_cos_turns((rx.lon_deg - tx.lon_deg) / 360.0);
  const double azimuth_rad =
      std::atan2(to.cos * apart.sin, from.cos * to.sin - from.sin * to.cos * apart.cos);
  const SinCos<double> arc =
      sin_cos_turns(length_km / (4.0 * core::pi * core::mean_earth_radius_km));
  const double polar = from.sin * arc.cos + from.cos * arc.sin * std::cos(azimuth_rad);
  const double outward = from.cos * arc.cos - from.sin * arc.sin * std::cos(azimuth_rad);
  const double eastward = arc.sin * std::sin(azimuth_rad);
  return {edition == Edition::p452_16
              ? 0.5 * (tx.lat_deg + rx.lat_deg)
              : core::to_degrees(std::atan2(polar, std::hypot(outward, eastward))),
          tx.lon_deg + core::to_degrees(std::atan2(eastward, outward))};
}

}  // namespace guardband::radio::p452
