#include "guardband/geo/region.hpp"

#include <algorithm>
#include <cmath>

namespace guardband::geo {

Region::Region(const Polygon& polygon) {
  const Ring& outer = polygon.rings.front();
  const auto [south, north] = std::ranges::minmax(outer, {}, &LatLon::lat_deg);
  const auto [west, east] = std::ranges::minmax(outer, {}, &LatLon::lon_deg);
  bounds_ = {south.lat_deg, north.lat_deg, west.lon_deg, east.lon_deg};

  // So many bands that each edge lies in a few on average.
  double climb_deg = 0.0;
  std::vector<Edge> edges;
  for (const Ring& ring : polygon.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const auto [low, high] =
          std::ranges::minmax(ring[i], ring[(i + 1) % ring.size()], {}, &LatLon::lat_deg);
      if (low.lat_deg < high.lat_deg) edges.push_back({low, high});
      climb_deg += high.lat_deg - low.lat_deg;
    }
  }
  const double share = edges.empty() ? 0.0 : (north.lat_deg - south.lat_deg) / climb_deg;
  bands_.resize(1 + static_cast<std::size_t>(share * static_cast<double>(edges.size())));
  for (const Edge& edge : edges) {
    const std::size_t last = band_of(edge.north.lat_deg);
    for (std::size_t band = band_of(edge.south.lat_deg); band <= last; ++band) {
      bands_[band].push_back(edge);
    }
  }
}

std::size_t Region::band_of(double lat_deg) const {
  if (bands_.size() == 1) return 0;
  const auto count = static_cast<double>(bands_.size());
  const double share = (lat_deg - bounds_.south_deg) / (bounds_.north_deg - bounds_.south_deg);
  return static_cast<std::size_t>(std::clamp(share * count, 0.0, count - 1.0));
}

std::vector<double> Region::crossings_deg(double lat_deg) const {
  std::vector<double> crossings;
  for (const auto& [south, north] : bands_[band_of(lat_deg)]) {
    if (lat_deg < south.lat_deg || lat_deg >= north.lat_deg) continue;
    crossings.push_back(std::lerp(south.lon_deg, north.lon_deg,
                                  (lat_deg - south.lat_deg) / (north.lat_deg - south.lat_deg)));
  }
  std::ranges::sort(crossings);
  return crossings;
}

bool Region::contains(LatLon point) const {
  if (point.lat_deg < bounds_.south_deg || point.lat_deg > bounds_.north_deg) return false;
  const double lon_deg =
      point.lon_deg - 360.0 * std::floor((point.lon_deg - bounds_.west_deg) / 360.0);
  if (lon_deg > bounds_.east_deg) return false;
  const std::vector<double> crossings = crossings_deg(point.lat_deg);
  return (std::ranges::upper_bound(crossings, lon_deg) - crossings.begin()) % 2 == 1;
}

std::vector<LatLon> trace(const Ring& ring) {
  constexpr double longest_deg = 0.1;
  std::vector<LatLon> points;
  for (std::size_t corner = 0; corner < ring.size(); ++corner) {
    const LatLon from = ring[corner];
    const LatLon to = ring[(corner + 1) % ring.size()];
    const int count =
        1 + static_cast<int>(std::hypot(to.lat_deg - from.lat_deg, to.lon_deg - from.lon_deg) /
                             longest_deg);
    for (int step = 0; step < count; ++step) {
      const double share = static_cast<double>(step) / count;
      points.push_back(
          {std::lerp(from.lat_deg, to.lat_deg, share), std::lerp(from.lon_deg, to.lon_deg, share)});
    }
  }
  points.push_back(ring.front());
  return points;
}

}  // namespace guardband::geo
