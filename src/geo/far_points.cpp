#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "geo/shape_file.hpp"

namespace guardband::geo {
namespace {

/// A few points, however far off, do not move it.
Vector median_place(const std::vector<LatLon>& points) {
  constexpr std::size_t enough = 2000;
  std::array<std::vector<double>, 3> parts_km;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / enough) {
    const Vector place = earth_centred(points[i]);
    parts_km[0].push_back(place.x_km);
    parts_km[1].push_back(place.y_km);
    parts_km[2].push_back(place.z_km);
  }
  for (std::vector<double>& part_km : parts_km) std::ranges::sort(part_km);
  const std::size_t middle = parts_km[0].size() / 2;
  return {parts_km[0][middle], parts_km[1][middle], parts_km[2][middle]};
}

/// Rounded down to its first digit: "9,000".
std::string rough(double distance_km) {
  const double unit = std::pow(10.0, std::floor(std::log10(std::max(distance_km, 1.0))));
  const auto whole = static_cast<long>(std::floor(distance_km / unit) * unit);
  return whole < 1000 ? std::to_string(whole) : fmt::format("{},000", whole / 1000);
}

}  // namespace

void name_far_points(const ShapeFile& shapes, const TableFile& file, double least_km) {
  const std::vector<LatLon>& points = shapes.points.shapes;
  if (points.size() < 3 || !file.listener()) return;
  const Vector middle = median_place(points);
  std::vector<std::pair<float, std::uint32_t>> by_distance_km;
  by_distance_km.reserve(points.size());
  for (const LatLon point : points)
    by_distance_km.emplace_back(length_km(earth_centred(point) - middle), by_distance_km.size());
  const std::size_t few =
      std::min(std::max<std::size_t>(3, points.size() / 50), (points.size() - 1) / 2);
  const auto last_of_many = by_distance_km.end() - static_cast<std::ptrdiff_t>(few) - 1;
  std::nth_element(by_distance_km.begin(), last_of_many, by_distance_km.end());
  std::sort(last_of_many, by_distance_km.end());

  // A few are far if a gap parts them from the rest that is far wider than those spread, or as wide
  // as an ocean.
  constexpr double ocean_km = 3000.0;
  const auto is_gap_before = [&](std::size_t i) {
    const double spread_km = by_distance_km[i - 1].first;
    return by_distance_km[i].first - spread_km >
           std::min(least_km + 4.0 * spread_km, std::max(ocean_km, least_km));
  };
  std::size_t first_far = points.size() - few;
  while (first_far < points.size() && !is_gap_before(first_far)) ++first_far;
  if (first_far == points.size()) return;

  const LatLon nearest_far = points[by_distance_km[first_far].second];
  const Vector far_place = earth_centred(nearest_far);
  const auto neighbour = std::ranges::min_element(
      by_distance_km.begin(), by_distance_km.begin() + static_cast<std::ptrdiff_t>(first_far), {},
      [&](const auto& other) {
        return length_km(earth_centred(points[other.second]) - far_place);
      });
  std::vector<std::size_t> rows;
  for (std::size_t i = first_far; i < points.size(); ++i)
    rows.push_back(shapes.points.rows[by_distance_km[i].second]);
  std::ranges::sort(rows);
  std::vector<std::string> names;
  names.reserve(rows.size());
  for (const std::size_t row : rows) names.push_back(shapes.columns.value().table().row_name(row));
  file.listener()->suspect(
      {file.path().string()},
      fmt::format("{} {} over {} km from the other sites, at {}, {}; is a sign or a digit wrong?",
                  core::listed(names), names.size() == 1 ? "is" : "are",
                  rough(course(nearest_far, points[neighbour->second]).distance_km),
                  nearest_far.lat_deg, nearest_far.lon_deg));
}

}  // namespace guardband::geo
