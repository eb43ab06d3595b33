#pragma once

#include <optional>

#include "guardband/radio/spectrum/s524.hpp"
#include "scene/criterion.hpp"
#include "scene/link.hpp"
#include "scene/motion/service_area.hpp"

namespace guardband::studies::coordination {

/// How the station stands at a position.
struct Mounting {
  scene::AntennaHeight height;
  /// It tracks a satellite, or else points one way.
  std::optional<double> satellite_lon_deg{};
  geo::LookAngles pointing{};

  [[nodiscard]] geo::LookAngles look_from(geo::LatLon point, double ground_m) const;
  /// As a radial at this azimuth sees it.
  [[nodiscard]] scene::Aim aim_along(double azimuth_deg, geo::LatLon point, double ground_m) const;
};

/// The station's radio, and its link to the receiver.
struct EarthStation {
  scene::Carrier channel;
  scene::Receiver receiver;  ///< Unless the job gives its band, that is the station's channel.
  scene::CoupledPower power;
  scene::Link link;                                 ///< The station's aim is left to each radial.
  std::optional<radio::DensityLimit> s524_limit{};  ///< On the power before the feeder.

  [[nodiscard]] double power_dbw_mhz() const;
};

/// The station at each position: as the job has it, or as its row of a list of sites does.
class EarthStations {
 public:
  EarthStations(const job::Section& job, const scene::ServiceArea& service_area,
                const scene::Ground& ground);

  [[nodiscard]] const Mounting& mounting_at(std::size_t position) const {
    return place_at(position).mounting;
  }
  [[nodiscard]] const EarthStation& at(std::size_t position) const {
    return stations_[place_at(position).station];
  }
  /// Each different one once.
  [[nodiscard]] const std::vector<EarthStation>& all() const { return stations_; }
  [[nodiscard]] const std::vector<scene::Criterion>& criteria() const { return criteria_; }

 private:
  struct Place {
    Mounting mounting;
    std::size_t station;
  };

  [[nodiscard]] const Place& place_at(std::size_t position) const {
    return places_[std::min(position, places_.size() - 1)];
  }

  std::vector<Place>
      places_;  ///< One for each site; then one for all other positions, if there are any.
  std::vector<EarthStation> stations_;
  std::vector<scene::Criterion> criteria_;
};

[[nodiscard]] job::Keys earth_station_keys();

}  // namespace guardband::studies::coordination
