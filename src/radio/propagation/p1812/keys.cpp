#include "guardband/radio/propagation/p1812/keys.hpp"

#include <fmt/core.h>

#include <vector>

#include "guardband/radio/propagation/p452/keys.hpp"

namespace guardband::radio::p1812 {

job::Keys model_keys() {
  job::Keys keys = p452::climate_keys();
  std::erase_if(
      keys, [](const job::Key& key) { return key.name == "pressure_hpa" || key.name == "temp_c"; });
  return job::joined(
      std::move(keys),
      {job::number("location_sigma_db", {0, 30},
                   "P.1812: the standard deviation of the loss over the receiver's locations, such "
                   "as the 5.5 dB of digital television plans."),
       job::number("location_width_m", {1, 10'000},
                   "P.1812: the width of the square over which the receiver's location varies. The "
                   "standard deviation then follows from it and from the antenna's height.")});
}

Model read_model(const job::Section& path, double freq_mhz) {
  if (!(freq_mhz >= freq_range_mhz.min && freq_mhz <= freq_range_mhz.max)) {
    path.fail("", fmt::format("P.1812 holds from {} to {} MHz, not at {} MHz", freq_range_mhz.min,
                              freq_range_mhz.max, freq_mhz));
  }
  return {freq_mhz / 1000.0, p452::read_polarisation(path)};
}

LocationSpread read_location_spread(const job::Section& path, double freq_mhz) {
  if (!path.has("location_width_m"))
    return {path.optional_number("location_sigma_db").value_or(0.0)};
  if (path.has("location_sigma_db"))
    path.fail("location_width_m", "give either this or location_sigma_db");
  return LocationSpread::over(path.number("location_width_m"), freq_mhz / 1000.0);
}

void check_length(const job::Section& table, std::string_view key, double length_km) {
  if (length_km >= length_range_km.min && length_km <= length_range_km.max) return;
  table.warn(key, fmt::format("P.1812 holds from {:g} to {:g} km, and is taken {}",
                              length_range_km.min, length_range_km.max,
                              length_km < length_range_km.min ? "nearer" : "farther"));
}

void check_height(const job::Section& table, std::string_view key, double height_m) {
  const job::Range range = antenna_height_range_m;
  if (height_m >= range.min && height_m <= range.max) return;
  table.warn(key, fmt::format("P.1812 holds for antennas from {:g} to {:g} m above the ground, and "
                              "is taken for a {} one",
                              range.min, range.max, height_m < range.min ? "lower" : "higher"));
}

void check_latitude(const job::Section& table, std::string_view key, double lat_deg) {
  constexpr double max_lat_deg = 80.0;
  if (abs(lat_deg) <= max_lat_deg) return;
  table.warn(key, fmt::format("P.1812 holds up to a latitude of {:g} degrees, and is taken beyond",
                              max_lat_deg));
}

}  // namespace guardband::radio::p1812
