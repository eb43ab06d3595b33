#include "guardband/radio/antenna/m2101_keys.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace guardband::radio {
namespace {

constexpr std::string_view array_pattern_name = "M.2101";

job::Keys own_array_keys() {
  const job::Range count{1, 64};
  const job::Range spacing{0.05, 8};
  return {
      job::whole_number("rows", count, "Rows of the array").with_default("1"),
      job::whole_number("columns", count, "Columns of the array").with_default("1"),
      job::number("spacing_h", spacing, "Between columns, in wavelengths").with_default("0.5"),
      job::number("spacing_v", spacing, "Between rows, in wavelengths").with_default("0.5"),
      job::number("element_gain_dbi", {-30, 30}, "Peak gain of an M.2101 element"),
      job::number("beamwidth_h_deg", {1, 360}, "Horizontal half-power width of an element"),
      job::number("beamwidth_v_deg", {1, 360}, "Vertical half-power width of an element"),
      job::number("front_to_back_db", {0, 100}, "The most that an element's gain falls"),
      job::number("sidelobe_v_db", {0, 100}, "The most that it falls with elevation"),
      job::number("slope", {0, 50}, "The factor before (angle / beamwidth)^2").with_default("12"),
      job::flag("normalise", "Scale the pattern so that it radiates the power it is fed")
          .with_default("false"),
      job::number("min_gain_dbi", {-300, 50}, "A floor under the gain, which fills the nulls"),
      job::numbers("steer_azimuth_deg", {-180, 180},
                   "Steering limit off the panel: either way, or [min, max] to its left"),
      job::numbers("steer_elevation_deg", {-90, 90},
                   "Steering limit off the horizon: either way, or [min, max] above it"),
      job::table(
          "subarray",
          {job::whole_number("rows", {1, 16}, "Elements behind each port"),
           job::number("spacing_v", spacing, "The spacing of those elements, in wavelengths"),
           job::number("downtilt_deg", {-90, 90}, "Their fixed electrical tilt").with_default("0")},
          "Makes each row a column of elements"),
  };
}

ArrayLine read_line(const job::Section& section, std::string_view count, std::string_view spacing) {
  return {static_cast<double>(section.whole_number(count)), section.number(spacing)};
}

AngleRange read_angle_range(const job::Section& antenna, std::string_view key, AngleRange whole) {
  if (!antenna.has(key)) return whole;
  const std::vector<double> ends = antenna.numbers(key);
  const AngleRange range{ends.size() == 1 ? -ends.front() : ends.front(), ends.back()};
  if (ends.size() > 2 || range.min_deg > range.max_deg) {
    antenna.fail(key, "give one positive angle, or [min, max]");
  }
  return range;
}

AngleRange narrowed(AngleRange range, AngleRange limits) {
  return {clamp_to(range.min_deg, limits.min_deg, limits.max_deg),
          clamp_to(range.max_deg, limits.min_deg, limits.max_deg)};
}

void warn_of_grating_lobe(const job::Section& antenna, std::string_view key, const ArrayLine& line,
                          double steering_deg) {
  const double reach_deg = std::min(steering_deg, 90.0);
  if (!has_grating_lobe(line, sin_cos_deg(reach_deg).sin)) return;
  const double onset_deg = core::to_degrees(asin(max(1.0 / line.spacing - 1.0, 0.0)));
  antenna.warn(key, fmt::format("{} wavelengths give a grating lobe when a beam is steered more "
                                "than {:.1f} degrees off the panel, and beams can reach {:.1f}",
                                line.spacing, onset_deg, reach_deg));
}

}  // namespace

job::Keys array_keys() {
  job::Keys keys = pattern_keys();
  for (job::Key& key : keys) {
    if (key.name != "pattern") continue;
    key.choices.emplace(key.choices.begin(), array_pattern_name);
    key.aliases.emplace_back("M.2101-0", array_pattern_name);
  }
  return job::united(std::move(keys), own_array_keys());
}

Array read_array(const job::Section& antenna, double freq_mhz) {
  Array array{.horizontal = read_line(antenna, "columns", "spacing_h"),
              .vertical = read_line(antenna, "rows", "spacing_v")};
  if (antenna.text("pattern") == array_pattern_name) {
    array.element = {.gain_dbi = antenna.number("element_gain_dbi"),
                     .beamwidth_h_deg = antenna.number("beamwidth_h_deg"),
                     .beamwidth_v_deg = antenna.number("beamwidth_v_deg"),
                     .front_to_back_db = antenna.number_or("front_to_back_db", 30.0),
                     .sidelobe_v_db = antenna.number_or("sidelobe_v_db", 30.0),
                     .slope = antenna.number("slope")};
  } else {
    array.other_element.emplace(read_pattern(antenna, freq_mhz));
  }
  if (antenna.has("subarray")) {
    const job::Section subarray = antenna.table("subarray");
    array.subarray = read_line(subarray, "rows", "spacing_v");
    array.subarray_sin_downtilt = sin_cos_deg(subarray.number("downtilt_deg")).sin;
  }
  if (antenna.has("steer_azimuth_deg") || antenna.has("steer_elevation_deg")) {
    const SteeringLimits none;
    array.steering = {read_angle_range(antenna, "steer_azimuth_deg", none.azimuth),
                      read_angle_range(antenna, "steer_elevation_deg", none.elevation)};
  }
  if (antenna.has("min_gain_dbi")) array.min_gain_dbi = antenna.number("min_gain_dbi");
  if (antenna.flag("normalise")) normalise(array);
  return array;
}

void warn_of_grating_lobes(const job::Section& antenna, const Array& array, SteeringLimits reach,
                           double downtilt_deg) {
  if (array.steering) {
    reach = {narrowed(reach.azimuth, array.steering->azimuth),
             narrowed(reach.elevation, array.steering->elevation)};
  }
  warn_of_grating_lobe(antenna, "spacing_h", array.horizontal,
                       max(abs(reach.azimuth.min_deg), abs(reach.azimuth.max_deg)));
  // Sub-arrays that adjoin fill the aperture, and their own pattern holds the rows' lobes down.
  const ArrayLine& subarray = array.subarray;
  if (subarray.count > 1.0 && array.vertical.spacing <= subarray.count * subarray.spacing * 1.001)
    return;
  warn_of_grating_lobe(antenna, "spacing_v", array.vertical,
                       max(abs(reach.elevation.min_deg + downtilt_deg),
                           abs(reach.elevation.max_deg + downtilt_deg)));
}

}  // namespace guardband::radio
