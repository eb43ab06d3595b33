#pragma once

#include "scene/antenna.hpp"
#include "scene/sources/listed_receivers.hpp"

namespace guardband::studies::coordination {

/// How an antenna stands at its place.
struct Mounting {
  scene::AntennaHeight height;
  /// An angle that is not known is taken towards the other end of each path.
  scene::Pointing pointing{};
  double path_left_deg = 0.0;  ///< Turns it away from there, if it has no azimuth.

  /// NaN for an angle that is not known.
  [[nodiscard]] geo::LookAngles look_from(geo::LatLon point, double ground_m) const;
  /// As a path that leaves at this azimuth sees it.
  [[nodiscard]] scene::Aim aim_along(double azimuth_deg, geo::LatLon point, double ground_m) const;
};

/// One row of a list; or none, for a place that the job's keys alone describe.
struct ListedRow {
  const geo::SiteTable* sites = nullptr;
  std::size_t site = 0;
};

/// `height_amsl_m`, `satellite_lon_deg` and `azimuth_deg`.
[[nodiscard]] job::Keys mounting_keys();

/// The keys of the job fill in what the row leaves out. Only a receiver may lack an angle.
[[nodiscard]] Mounting read_mounting(const job::Section& table, ListedRow row,
                                     const scene::Ground& ground, bool is_receiver);

/// Refuses an antenna below the ground, or one whose satellite has set. Gives its height above the
/// ground.
[[nodiscard]] double check_mounting(const job::Section& table, ListedRow row,
                                    const Mounting& mounting, const scene::Ground& ground,
                                    geo::LatLon point);

}  // namespace guardband::studies::coordination
