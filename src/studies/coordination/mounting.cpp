#include "studies/coordination/mounting.hpp"

#include <cmath>

namespace guardband::studies::coordination {
namespace {

scene::Pointing read_pointing(const job::Section& table, const scene::Pointing& own,
                              bool is_receiver) {
  if (own.satellite_lon_deg) return {own.satellite_lon_deg};
  if (scene::takes_usual_satellite(table, own)) return {table.number("satellite_lon_deg")};
  const bool has_angle = own.azimuth_deg || own.elevation_deg || table.has("azimuth_deg") ||
                         table.has("elevation_deg");
  if (!is_receiver && !has_angle) return {table.number("satellite_lon_deg")};

  const auto angle_deg = [&](std::optional<double> own_deg, std::string_view key) {
    if (own_deg) return own_deg;
    return is_receiver ? table.optional_number(key) : std::optional(table.number(key));
  };
  return {
      {}, angle_deg(own.azimuth_deg, "azimuth_deg"), angle_deg(own.elevation_deg, "elevation_deg")};
}

void name_missing_angles(const job::Section& table, const scene::Pointing& pointing) {
  const job::Section antenna = table.table("antenna");
  if (pointing.satellite_lon_deg || (antenna.has("pattern") && antenna.text("pattern") == "omni"))
    return;
  if (!pointing.azimuth_deg)
    table.assume(
        "a receiver with no azimuth turns towards each transmitter, which is the worst case");
  if (!pointing.elevation_deg)
    table.assume("a receiver with no elevation looks along each ray, which is the worst case");
}

}  // namespace

geo::LookAngles Mounting::look_from(geo::LatLon point, double ground_m) const {
  if (pointing.satellite_lon_deg)
    return geo::look_at_geostationary(point, ground_m + height.above(ground_m),
                                      *pointing.satellite_lon_deg);
  return {pointing.azimuth_deg.value_or(std::nan("")),
          pointing.elevation_deg.value_or(std::nan(""))};
}

scene::Aim Mounting::aim_along(double azimuth_deg, geo::LatLon point, double ground_m) const {
  const geo::LookAngles look = look_from(point, ground_m);
  return {std::isnan(look.azimuth_deg) ? path_left_deg : look.azimuth_deg - azimuth_deg,
          std::isnan(look.elevation_deg) ? std::nullopt : std::optional(look.elevation_deg)};
}

job::Keys mounting_keys() {
  return {scene::height_amsl_key(), scene::satellite_key(),
          job::number("azimuth_deg", {-360, 360},
                      "In place of a satellite: where it points, clockwise from north.")};
}

Mounting read_mounting(const job::Section& table, ListedRow row, const scene::Ground& ground,
                       bool is_receiver) {
  std::optional<scene::AntennaHeight> height;
  scene::Pointing own;
  if (row.sites != nullptr) {
    height = scene::own_height(*row.sites, row.site);
    own = scene::own_pointing(table, *row.sites, row.site,
                              [&]() -> const scene::Ground& { return ground; });
  }
  const Mounting mounting{height ? *height : scene::read_antenna_height(table),
                          read_pointing(table, own, is_receiver)};
  name_missing_angles(table, mounting.pointing);
  return mounting;
}

double check_mounting(const job::Section& table, ListedRow row, const Mounting& mounting,
                      const scene::Ground& ground, geo::LatLon point) {
  constexpr double least_height_m = 0.01;  // As for the job's own key.
  const auto [sites, site] = row;
  if (sites != nullptr && mounting.height.value_m < least_height_m &&
      !mounting.height.is_above_sea_level)
    throw core::InputError(sites->location(site), "the antenna must be above the ground");
  const std::optional<double> lon_deg = mounting.pointing.satellite_lon_deg;
  if (lon_deg && mounting.look_from(point, 0.0).elevation_deg < 0.0) {
    const bool is_own = sites != nullptr && sites->number(site, "satellite_lon_deg");
    static_cast<void>(scene::read_look_at_satellite(
        is_own ? table.with_values({{"satellite_lon_deg", *lon_deg}}, sites->location(site))
               : table,
        point, 0.0));
  }
  return sites != nullptr && scene::own_height(*sites, site)
             ? scene::mast_height_m(table, mounting.height, ground, point, sites->location(site))
             : scene::checked_height_m(table, mounting.height, ground, point);
}

}  // namespace guardband::studies::coordination
