#include "scene/antenna.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "guardband/radio/antenna/m2101_keys.hpp"
#include "radio/antenna/patterns.hpp"

namespace guardband::scene {
namespace {

bool is_array(const job::Section& antenna) {
  constexpr std::array array_keys{"rows", "columns", "subarray", "normalise", "min_gain_dbi"};
  return antenna.text("pattern") == "M.2101" ||
         std::ranges::any_of(array_keys, [&](const char* key) { return antenna.has(key); });
}

bool has_many_elements(const radio::Array& array) {
  return array.horizontal.count * array.vertical.count > 1.0;
}

/// Its beam is on the boresight, or as near to that as its steering limits allow.
radio::PatternPointer pattern_of(const radio::Array& array) {
  const radio::Beam<double> beam =
      radio::steer(array, radio::facing_deg(0.0, 0.0), radio::Direction<double>{1.0, 0.0, 0.0});
  const double aperture_wavelengths = min(array.horizontal.count * array.horizontal.spacing,
                                          array.vertical.count * array.vertical.spacing);
  const double first_null_deg = core::to_degrees(asin(min(1.0 / aperture_wavelengths, 1.0)));
  const radio::Direction<double> along_beam{sqrt(max(1.0 - square(beam.y) - square(beam.z), 0.0)),
                                            beam.y, beam.z};
  return radio::shaped_pattern(
      "ITU-R M.2101-0", radio::total_dbi(radio::beam_gain(array, beam, along_beam)), first_null_deg,
      [array, beam](double azimuth_deg, double elevation_deg) {
        return radio::total_dbi(radio::beam_gain(
            array, beam, radio::along(radio::facing_deg(azimuth_deg, elevation_deg))));
      });
}

}  // namespace

double Antenna::gain_dbi(const radio::Direction<double>& direction) const {
  if (pattern->is_symmetric()) return pattern->off_axis_gain_dbi(off_axis_deg_of(direction));
  return pattern->gain_dbi(
      radio::azimuth_deg_of(direction),
      core::to_degrees(atan2(direction.z, std::hypot(direction.x, direction.y))));
}

std::function<double(double)> Antenna::gain_by_elevation(const Aim& aim) const {
  if (!is_directional || aim.is_along_ray())
    return [peak_dbi = pattern->peak_gain_dbi()](double /*ray_deg*/) { return peak_dbi; };
  const std::optional<SinCos<double>> lift =
      aim.elevation_deg ? std::optional(radio::sin_cos_deg(*aim.elevation_deg)) : std::nullopt;
  return [this, lift, turn = radio::sin_cos_deg(aim.path_left_deg)](double ray_deg) {
    const SinCos<double> ray = radio::sin_cos_deg(ray_deg);
    return gain_dbi(radio::seen_from(radio::Facing<double>{{0.0, 1.0}, lift.value_or(ray)},
                                     radio::along(radio::Facing<double>{turn, ray})));
  };
}

Antenna plain_antenna(double gain_dbi, double feeder_loss_db) {
  return {
      radio::symmetric_pattern("", 180.0, [gain_dbi](double /*off_axis_deg*/) { return gain_dbi; }),
      feeder_loss_db, false};
}

job::Keys antenna_keys(std::string_view antenna_help) {
  return {job::table("antenna", radio::array_keys(), antenna_help),
          job::number("feeder_loss_db", {0, 100}, "The loss between the antenna and the radio.")
              .with_default("0")};
}

Antenna read_antenna(const job::Section& station, double freq_mhz) {
  const job::Section antenna = station.table("antenna");
  const double feeder_loss_db = station.number("feeder_loss_db");
  if (is_array(antenna))
    return {pattern_of(read_steered_array(antenna, freq_mhz, "fixed")), feeder_loss_db};
  return {radio::read_pattern(antenna, freq_mhz), feeder_loss_db,
          antenna.text("pattern") != "omni"};
}

Antenna read_antenna_or(const job::Section& station, double freq_mhz, double gain_dbi) {
  return station.has("antenna") ? read_antenna(station, freq_mhz)
                                : plain_antenna(gain_dbi, station.number("feeder_loss_db"));
}

Antenna read_antenna_or_gain(const job::Section& station, double freq_mhz) {
  return read_antenna_or(station, freq_mhz,
                         station.has("antenna") ? 0.0 : station.number("gain_dbi"));
}

geo::LookAngles read_look_at_satellite(const job::Section& station, geo::LatLon place,
                                       double height_m) {
  const double lon_deg = station.number("satellite_lon_deg");
  const geo::LookAngles look = geo::look_at_geostationary(place, height_m, lon_deg);
  if (look.elevation_deg >= 0.0) return look;
  const bool looks_swapped =
      abs(place.lon_deg) <= 90.0 &&
      geo::look_at_geostationary({place.lon_deg, place.lat_deg}, height_m, lon_deg).elevation_deg >
          0.0;
  station.fail("satellite_lon_deg", fmt::format("the satellite is {:.1f} degrees below the horizon "
                                                "at latitude {:.4f}, longitude {:.4f}{}",
                                                -look.elevation_deg, place.lat_deg, place.lon_deg,
                                                looks_swapped ? "; are those two swapped?" : ""));
}

job::Key satellite_key() {
  return job::number("satellite_lon_deg", {-360, 360},
                     "Points its antenna at the geostationary satellite at this longitude.");
}

job::Keys aim_keys() {
  return {job::number(
              "elevation_deg", {-90, 90},
              "The elevation of the antenna's boresight. By default it is aimed at the other end."),
          job::number("azimuth_offset_deg", {-180, 180},
                      "How far to the left of the boresight the other end lies.")
              .with_default("0")};
}

Aim read_aim(const job::Section& station) {
  if (!station.has("antenna")) return {};
  return {station.number("azimuth_offset_deg"), station.optional_number("elevation_deg")};
}

radio::Array read_steered_array(const job::Section& antenna, double freq_mhz,
                                std::string_view owner) {
  radio::Array array = radio::read_array(antenna, freq_mhz);

  if (!antenna.has("normalise") && (has_many_elements(array) || !array.other_element)) {
    antenna.assume(
        fmt::format("the {} array is not normalised, so it may radiate less than it is fed; "
                    "normalise = true changes that",
                    owner));
  }
  return array;
}

bool is_beamformed(const job::Section& table, std::string_view key, const radio::Array& array) {
  if (!table.has(key) && has_many_elements(array)) {
    table.assume(
        fmt::format("unwanted emissions are beamformed like the carrier; {} = \"element\" can "
                    "raise the interference by 10 dB",
                    key));
  }
  return table.text(key) == "beamforming";
}

}  // namespace guardband::scene
