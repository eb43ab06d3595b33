#include "guardband/radio/propagation/rma.hpp"

namespace guardband::radio {

job::Keys countryside_keys() {
  return {job::number("building_height_m", {5, 50}, "RMa: the mean height of the buildings.")
              .with_default("5"),
          job::number("street_width_m", {5, 50}, "RMa: the mean width of the streets.")
              .with_default("20")};
}

Countryside read_countryside(const job::Section& table, double freq_mhz) {
  return {freq_mhz, table.number("building_height_m"), table.number("street_width_m")};
}

void check_rural_heights(const job::Section& table, std::string_view key, double ue_height_m,
                         double bs_height_m) {
  if (min(ue_height_m, bs_height_m) < 1.0)
    table.fail(key, "RMa needs stations and users 1 m or more above the ground");
  if (ue_height_m > 10.0) table.warn(key, "RMa holds where the lower antenna is 1 to 10 m high");
  if (bs_height_m < 10.0 || bs_height_m > 150.0)
    table.warn(key, "RMa holds where the higher antenna is 10 to 150 m high");
}

void check_rural_distance(const job::Section& table, std::string_view key, double ground_m,
                          bool is_clear) {
  if (ground_m < 10.0) table.warn(key, "RMa holds from 10 m, and is taken on a shorter path");
  if (ground_m > (is_clear ? 10'000.0 : 5000.0))
    table.warn(key, "RMa holds up to 5 km, or 10 km with a line of sight, and is taken farther");
}

}  // namespace guardband::radio
