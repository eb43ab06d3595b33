#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "guardband/geo/geodesy.hpp"
#include "guardband/job/section.hpp"
#include "guardband/radio/antenna/m2101.hpp"

namespace guardband::scene {

/// How an antenna points, measured from the path that it stands at the end of.
struct Aim {
  double path_left_deg = 0.0;  ///< How far to the left of its boresight the other end lies.
  std::optional<double> elevation_deg{};  ///< Of its boresight. If absent, that follows the ray.

  [[nodiscard]] bool is_along_ray() const { return path_left_deg == 0.0 && !elevation_deg; }
};

/// An antenna with a fixed pattern, and its feeder. An array counts as one with its beam held
/// still.
struct Antenna {
  std::shared_ptr<const radio::Pattern> pattern;
  double feeder_loss_db = 0.0;
  bool is_directional = true;

  /// What turns a transmitter's power into its e.i.r.p.
  [[nodiscard]] double eirp_gain_db() const { return pattern->peak_gain_dbi() - feeder_loss_db; }

  /// `direction` is in the antenna's own frame, and of any length.
  [[nodiscard]] double gain_dbi(const radio::Direction<double>& direction) const;
  /// Along a ray that leaves at this elevation.
  [[nodiscard]] double gain_dbi(const Aim& aim, double ray_deg) const {
    return gain_by_elevation(aim)(ray_deg);
  }
  /// The same as a function of the ray's elevation, for many rays. It refers to this antenna.
  [[nodiscard]] std::function<double(double ray_deg)> gain_by_elevation(const Aim& aim) const;
};

/// The angle between the boresight and a direction in the antenna's own frame.
[[nodiscard]] inline double off_axis_deg_of(const radio::Direction<double>& direction) {
  return core::to_degrees(atan2(sqrt(square(direction.y) + square(direction.z)), direction.x));
}

/// One that has this gain in every direction.
[[nodiscard]] Antenna plain_antenna(double gain_dbi, double feeder_loss_db = 0.0);

/// `antenna` and `feeder_loss_db`, for the table of any station.
[[nodiscard]] job::Keys antenna_keys(std::string_view antenna_help);
[[nodiscard]] Antenna read_antenna(const job::Section& station, double freq_mhz);
/// The same, but that a station without an `antenna` has this gain in every direction.
[[nodiscard]] Antenna read_antenna_or(const job::Section& station, double freq_mhz,
                                      double gain_dbi);

/// The same with the station's key `gain_dbi` as that gain.
[[nodiscard]] Antenna read_antenna_or_gain(const job::Section& station, double freq_mhz);

/// Where a dish looks from this place, by its key `satellite_lon_deg`. Refuses a satellite that has
/// set.
[[nodiscard]] geo::LookAngles read_look_at_satellite(const job::Section& station, geo::LatLon place,
                                                     double height_m);
[[nodiscard]] job::Key satellite_key();

/// `elevation_deg` and `azimuth_offset_deg`.
[[nodiscard]] job::Keys aim_keys();
/// An antenna that the job does not point is aimed at the other end.
[[nodiscard]] Aim read_aim(const job::Section& station);

/// An array whose beams are steered. `owner` names it in the summary, such as "bs".
[[nodiscard]] radio::Array read_steered_array(const job::Section& antenna, double freq_mhz,
                                              std::string_view owner);

/// Whether power outside the channel takes the array's beams, by a key that is "beamforming" or
/// "element".
[[nodiscard]] bool is_beamformed(const job::Section& table, std::string_view key,
                                 const radio::Array& array);

}  // namespace guardband::scene
