#include "scene/sources/sectors.hpp"

#include <cmath>

namespace guardband::scene {
namespace {

radio::Facing<double> draw_user(const BaseStation& station, const SinCos<double>& azimuth,
                                const SectorUse& use, core::RandomSequence& random) {
  const double bearing_draw = random.uniform();
  const Offset<double> offset_m =
      turned(user_offset_m(use.spread, use.radius_m, 0.0, random.uniform(), bearing_draw), azimuth);
  const double elevated_m = std::lerp(use.user_height_m, use.max_height_m, random.uniform());
  const double rise_m =
      (random.uniform() < use.elevated_share ? elevated_m : use.user_height_m) - station.height_m;
  const double ground_m = std::hypot(offset_m.x, offset_m.y);
  const double slant_m = std::hypot(ground_m, rise_m);
  return {{offset_m.y / ground_m, offset_m.x / ground_m}, {rise_m / slant_m, ground_m / slant_m}};
}

}  // namespace

std::vector<Point> draw_hexagonal_sites(const Rectangle& area, double intersite_m,
                                        core::RandomSequence& random) {
  const double shift_x = random.uniform();
  const double shift_y = random.uniform();
  std::vector<Point> sites_m;
  for (int row = 0;; ++row) {
    const double y_m = (row + shift_y) * hexagonal_row_pitch * intersite_m - area.half_width_m;
    if (y_m > area.half_width_m) return sites_m;
    const double first = std::fmod(shift_x + 0.5 * row, 1.0);
    for (int column = 0;; ++column) {
      const double x_m = area.from_x_m + (first + column) * intersite_m;
      if (x_m > area.to_x_m) break;
      sites_m.push_back({x_m, y_m});
    }
  }
}

double most_hexagonal_sites(const Rectangle& area, double intersite_m) {
  return ((area.to_x_m - area.from_x_m) / intersite_m + 1.0) *
         (2.0 * area.half_width_m / (hexagonal_row_pitch * intersite_m) + 1.0);
}

std::vector<ActiveSector> draw_active_sectors(const std::vector<BaseStation>& stations,
                                              const SectorUse& use, core::RandomSequence& random) {
  std::vector<ActiveSector> sectors;
  for (const BaseStation& station : stations) {
    const bool is_active = random.uniform() < use.load;
    ActiveSector sector{
        station, radio::facing_deg(90.0 - station.azimuth_deg.value(), -station.downtilt_deg)};
    for (std::int64_t user = 0; user < use.user_count; ++user)
      sector.users.push_back(draw_user(station, sector.panel.azimuth, use, random));
    if (is_active) sectors.push_back(std::move(sector));
  }
  return sectors;
}

}  // namespace guardband::scene
