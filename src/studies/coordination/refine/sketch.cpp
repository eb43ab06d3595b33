#include "studies/coordination/refine/sketch.hpp"

#include <algorithm>
#include <cmath>

#include "studies/coordination/refine/wedges.hpp"

namespace guardband::studies::coordination {

AreaSketch::AreaSketch(const Places& places, std::size_t criterion) : criterion_(criterion) {
  constexpr double cell_count = 1e6;
  scene::Point low{HUGE_VAL, HUGE_VAL};
  scene::Point high{-HUGE_VAL, -HUGE_VAL};
  for (const Place& place : places.all()) {
    double reach_m = 1000.0 * place.gap_km + 1.0;
    for (const auto& [bearing, radial] : place.radials)
      reach_m = std::max(reach_m, 1000.0 * radial.reaches_km[criterion].back());
    const geo::PlanePoint& centre = place.on_plane;
    low = {std::min(low[0], centre.x_m - reach_m), std::min(low[1], centre.y_m - reach_m)};
    high = {std::max(high[0], centre.x_m + reach_m), std::max(high[1], centre.y_m + reach_m)};
  }
  corner_ = low;
  cell_m_ = std::sqrt((high[0] - low[0]) * (high[1] - low[1]) / cell_count);
  columns_ = static_cast<std::int64_t>(on_grid(high)[0]) + 1;
  rows_ = static_cast<std::int64_t>(on_grid(high)[1]) + 1;
}

void AreaSketch::redraw(const Places& places) {
  owners_.assign(static_cast<std::size_t>(columns_ * rows_), nobody);
  std::int32_t index = 0;
  for (const Place& place : places.all()) {
    const auto tip = [&](Bearing bearing, const SweptRadial& radial) {
      return on_grid(
          PlaneRay(place, places.azimuth_deg(bearing)).at(radial.reaches_km[criterion_].front()));
    };
    for_each_wedge(places, place, [&](const Wedge& wedge) {
      if (wedge.is_closed())
        draw_triangle({on_grid({place.on_plane.x_m, place.on_plane.y_m}),
                       tip(wedge.first, wedge.before), tip(wedge.last, wedge.after)},
                      index);
    });
    ++index;
  }
}

void AreaSketch::draw_triangle(const std::array<scene::Point, 3>& corners, std::int32_t place) {
  std::array sorted = corners;
  std::ranges::sort(sorted, {}, [](const scene::Point& corner) { return corner[1]; });
  const auto [bottom, middle, top] = sorted;
  const auto crossing = [](const scene::Point& from, const scene::Point& to, double y) {
    return from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1]);
  };
  const auto first_from = [](double edge, std::int64_t count) {
    return std::clamp<std::int64_t>(static_cast<std::int64_t>(std::ceil(edge)), 0, count);
  };
  const std::int64_t end_row = first_from(top[1], rows_);
  for (std::int64_t row = first_from(bottom[1], rows_); row < end_row; ++row) {
    const auto y = static_cast<double>(row);
    const double one = crossing(bottom, top, y);
    const double other = y < middle[1] ? crossing(bottom, middle, y) : crossing(middle, top, y);
    const std::int64_t end = first_from(std::max(one, other), columns_);
    for (std::int64_t column = first_from(std::min(one, other), columns_); column < end; ++column) {
      std::int32_t& owner = owners_[static_cast<std::size_t>(row * columns_ + column)];
      owner = owner == nobody || owner == place ? place : several;
    }
  }
}

double AreaSketch::area_km2() const {
  return static_cast<double>(std::ssize(owners_) - std::ranges::count(owners_, nobody)) *
         square(cell_m_ / 1000.0);
}

bool AreaSketch::is_covered_by_another(const scene::Point& point, std::size_t place) const {
  const scene::Point at = on_grid(point);
  const auto column = static_cast<std::int64_t>(std::floor(at[0] + 0.5));
  const auto row = static_cast<std::int64_t>(std::floor(at[1] + 0.5));
  if (column < 0 || column >= columns_ || row < 0 || row >= rows_) return false;
  const std::int32_t owner = owners_[static_cast<std::size_t>(row * columns_ + column)];
  return owner != nobody && owner != static_cast<std::int32_t>(place);
}

}  // namespace guardband::studies::coordination
