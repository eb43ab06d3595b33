#include <algorithm>

#include "guardband/radio/propagation/p452.hpp"

namespace guardband::radio::p452 {
namespace {

double mean_lat_deg(geo::LatLon tx, geo::LatLon rx) { return 0.5 * (tx.lat_deg + rx.lat_deg); }

}  // namespace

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
              ? mean_lat_deg(tx, rx)
              : core::to_degrees(std::atan2(polar, std::hypot(outward, eastward))),
          tx.lon_deg + core::to_degrees(std::atan2(eastward, outward))};
}

/// Straight between exact values 10 km apart.
void find_mid_latitudes(Edition edition, const geo::Track& track, std::vector<double>& lat_deg) {
  const double step_km = track.way.distance_km / static_cast<double>(track.step_count);
  const auto stride = static_cast<std::size_t>(std::max(10.0 / step_km, 1.0));
  std::vector<double> lengths_km;
  for (std::size_t first = 0; first < track.step_count; first += stride)
    lengths_km.push_back(static_cast<double>(std::min(first + stride, track.step_count)) * step_km);
  const std::vector<geo::LatLon> ends =
      geo::destinations(track.from, track.way.azimuth_deg, lengths_km);

  lat_deg.resize(track.step_count + 1);
  lat_deg[0] = track.from.lat_deg;
  for (std::size_t part = 0; part < ends.size(); ++part) {
    const std::size_t first = part * stride;
    const std::size_t count = std::min(stride, track.step_count - first);
    const double start_deg = lat_deg[first];
    const double end_deg =
        edition == Edition::p452_16
            ? mean_lat_deg(track.from, ends[part])
            : path_centre(edition, track.from, ends[part], lengths_km[part]).lat_deg;
    const double step_deg = (end_deg - start_deg) / static_cast<double>(count);
    double between_deg = start_deg;
    for (std::size_t i = 1; i <= count; ++i) lat_deg[first + i] = between_deg += step_deg;
  }
}

}  // namespace guardband::radio::p452
