#pragma once

#include <optional>

#include "guardband/radio/spectrum/s524.hpp"
#include "scene/antenna.hpp"
#include "scene/emission.hpp"
#include "scene/motion/service_area.hpp"
#include "scene/paths/ground.hpp"
#include "scene/paths/path_setting.hpp"

namespace guardband::studies::coordination {

/// The transmitter, as it is at every position.
struct EarthStation {
  scene::AntennaHeight height;
  scene::Antenna antenna;
  scene::Emission emission;
  /// It tracks a satellite, or else points one way.
  std::optional<double> satellite_lon_deg{};
  geo::LookAngles pointing{};
  std::optional<radio::DensityLimit> s524_limit{};  ///< On the power before the feeder.

  [[nodiscard]] double power_dbw_mhz() const;
  [[nodiscard]] geo::LookAngles look_from(geo::LatLon point, double ground_m) const;
  /// As a radial at this azimuth sees it.
  [[nodiscard]] scene::Aim aim_along(double azimuth_deg, geo::LatLon point, double ground_m) const;
};

[[nodiscard]] job::Keys earth_station_keys();
/// A station with no bandwidth is taken to fill the receiver's band.
[[nodiscard]] EarthStation read_earth_station(const job::Section& table,
                                              const scene::ServiceArea& service_area,
                                              double freq_mhz, const radio::Band& receiver_band);
/// Above the ground, over all positions. Refuses a station that is below the ground at any.
[[nodiscard]] scene::HeightRange station_heights(const job::Section& table,
                                                 const EarthStation& station,
                                                 const scene::ServiceArea& service_area,
                                                 const scene::Ground& ground);

}  // namespace guardband::studies::coordination
