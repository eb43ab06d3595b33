#include "studies/coordination/earth_station.hpp"

#include <fmt/core.h>

#include "guardband/radio/propagation/p452/keys.hpp"

namespace guardband::studies::coordination {
namespace {

void check_off_axis_mask(const job::Section& table, double freq_mhz, EarthStation& station) {
  station.s524_limit = radio::s524_density_limit(*station.antenna.pattern, freq_mhz);
  if (!station.s524_limit) return;
  const double limit_dbw_mhz = station.s524_limit->power_dbw_mhz += station.antenna.feeder_loss_db;
  // The mask is stated in whole decibels, so a few hundredths are no breach.
  if (station.power_dbw_mhz() > limit_dbw_mhz + 0.05) {
    table.warn("power_dbw_mhz",
               fmt::format("with this antenna, the off-axis mask of S.524-9 allows {:.2f} dBW/MHz",
                           limit_dbw_mhz));
  }
}

}  // namespace

double EarthStation::power_dbw_mhz() const {
  const scene::Carrier& carrier = emission.carriers.front();
  // Rounded, so that it reads as the job gave it.
  return std::round((core::to_db(carrier.power_mw / carrier.band.width_mhz) - core::dbm_per_dbw) *
                    1e9) /
             1e9 +
         0.0;
}

geo::LookAngles EarthStation::look_from(geo::LatLon point, double ground_m) const {
  return satellite_lon_deg ? geo::look_at_geostationary(point, ground_m + height.above(ground_m),
                                                        *satellite_lon_deg)
                           : pointing;
}

scene::Aim EarthStation::aim_along(double azimuth_deg, geo::LatLon point, double ground_m) const {
  const geo::LookAngles look = look_from(point, ground_m);
  return {look.azimuth_deg - azimuth_deg, look.elevation_deg};
}

job::Keys earth_station_keys() {
  const job::Keys own{
      scene::height_amsl_key(),
      job::number("bandwidth_mhz", {1e-6, 1e5},
                  "The width of its channel. Without it, the station fills the receiver's band."),
      scene::satellite_key(),
      job::number("azimuth_deg", {-360, 360},
                  "In place of a satellite: where it points, clockwise from north."),
      job::number("elevation_deg", {-90, 90}, "The elevation at which it then points.")};
  job::Keys keys = scene::service_area_keys();
  for (const job::Keys& more :
       {radio::p452::terminal_keys(), own, scene::power_keys(), scene::optional_unwanted_keys(),
        scene::antenna_keys("Its antenna.")})
    keys = job::joined(std::move(keys), more);
  return keys;
}

EarthStation read_earth_station(const job::Section& table, const scene::ServiceArea& service_area,
                                double freq_mhz, const radio::Band& receiver_band) {
  const bool needs_bandwidth =
      table.has("bandwidth_mhz") || table.has("power_dbm") || receiver_band.centre_mhz != freq_mhz;
  const radio::Band band =
      needs_bandwidth ? radio::Band{freq_mhz, table.number("bandwidth_mhz")} : receiver_band;
  const scene::Carrier channel = scene::read_carrier(table, band, "power_dbw_mhz");
  EarthStation station{
      scene::read_antenna_height(table), scene::read_antenna(table, freq_mhz), {{channel}}};
  if (scene::outside_mhz(receiver_band, band) > 0.0)
    station.emission.mask = scene::read_optional_unwanted(table, channel);
  scene::name_missing_mask(table, station.emission, receiver_band);

  if (table.has("satellite_lon_deg") || !(table.has("azimuth_deg") || table.has("elevation_deg"))) {
    station.satellite_lon_deg = table.number("satellite_lon_deg");
    for (const scene::Position& position : service_area.positions) {
      static_cast<void>(scene::read_look_at_satellite(table, position.point, 0.0));
    }
    check_off_axis_mask(table, freq_mhz, station);
  } else {
    station.pointing = {table.number("azimuth_deg"), table.number("elevation_deg")};
  }
  return station;
}

scene::HeightRange station_heights(const job::Section& table, const EarthStation& station,
                                   const scene::ServiceArea& service_area,
                                   const scene::Ground& ground) {
  if (!station.height.is_above_sea_level) return scene::HeightRange::of(station.height.value_m);
  scene::HeightRange heights;
  for (const scene::Position& position : service_area.positions)
    heights.add(scene::checked_height_m(table, station.height, ground, position.point));
  return heights;
}

}  // namespace guardband::studies::coordination
