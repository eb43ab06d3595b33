#include "guardband/radio/propagation/hata.hpp"

#include <fmt/core.h>

namespace guardband::radio::hata {
namespace {

double urban_db(double freq_mhz) {
  if (freq_mhz <= 1500.0) {
    return 69.6 + 26.2 * log10(max(freq_mhz, 150.0)) + 20.0 * log10(min(freq_mhz / 150.0, 1.0));
  }
  return 46.3 + 33.9 * log10(min(freq_mhz, 2000.0)) + 10.0 * log10(max(freq_mhz / 2000.0, 1.0));
}

/// How much less is lost than in a town.
double relief_db(Environment environment, double freq_mhz) {
  const double held_mhz = clamp_to(freq_mhz, 150.0, 2000.0);
  if (environment == Environment::suburban) return 2.0 * square(log10(held_mhz / 28.0)) + 5.4;
  return environment == Environment::open ? polynomial(log10(held_mhz), 40.94, -18.33, 4.78) : 0.0;
}

}  // namespace

Model::Model(const Conditions& conditions)
    : is_short_range(conditions.is_short_range),
      free_space_at_1_m_db(32.4 + 20.0 * log10(conditions.freq_mhz / 1000.0)),
      at_1_km_db(urban_db(conditions.freq_mhz) -
                 relief_db(conditions.environment, conditions.freq_mhz)),
      gain_db_per_m(1.1 * log10(conditions.freq_mhz) - 0.7),
      gain_at_0_m_db(0.8 - 1.56 * log10(conditions.freq_mhz)),
      far_exponent(0.14 + 1.87e-4 * conditions.freq_mhz),
      peak_shadowing_db(conditions.is_below_roofs ? 17.0 : 12.0) {}

job::Keys keys() {
  return {job::choice("environment", {"urban", "suburban", "open"},
                      "Hata: the land that the path crosses.")
              .with_default("urban"),
          job::flag("below_roofs",
                    "Hata: whether the signal passes below the roofs, which widens the shadowing "
                    "from 40 to 600 m.")
              .with_default("false"),
          job::flag("short_range",
                    "Hata: the variant for short-range devices, with antennas up to 3 m and paths "
                    "up to 300 m.")
              .with_default("false"),
          job::whole_number("indoor_ends", {0, 2},
                            "Hata: how many ends are indoors, each behind a wall of its own that "
                            "loses 10 dB.")
              .with_default("0")};
}

Conditions read_conditions(const job::Section& table, double freq_mhz) {
  if (freq_mhz < freq_range_mhz.min || freq_mhz > freq_range_mhz.max) {
    table.warn("model", fmt::format("Hata holds from {:g} to {:g} MHz, and is taken at {:g} MHz",
                                    freq_range_mhz.min, freq_range_mhz.max, freq_mhz));
  }
  if (!table.has("environment"))
    table.assume("Hata takes the land for urban, which loses the most; `environment` changes that");
  const std::string environment = table.text("environment");
  return {freq_mhz,
          environment == "urban"      ? Environment::urban
          : environment == "suburban" ? Environment::suburban
                                      : Environment::open,
          table.flag("below_roofs"), table.flag("short_range")};
}

void check_heights(const job::Section& table, std::string_view key, double lower_m, double higher_m,
                   const Model& model) {
  constexpr double highest_device_m = 3.0;
  if (lower_m < 1.0) table.warn(key, "Hata takes an antenna that is lower than 1 m at 1 m");
  if (model.is_short_range) {
    if (higher_m > highest_device_m)
      table.warn(key, "Hata's short-range variant holds for antennas up to 3 m high");
    return;
  }
  if (lower_m > 10.0) table.warn(key, "Hata is meant for a lower antenna of 1 to 10 m");
  if (higher_m < 30.0 || higher_m > 200.0) {
    table.warn(key, fmt::format("Hata is meant for a higher antenna of 30 to 200 m{}",
                                higher_m <= highest_device_m
                                    ? "; for two low ones, short_range = true loses far less"
                                    : ""));
  }
}

void check_distance(const job::Section& table, std::string_view key, double ground_m,
                    const Model& model) {
  if (model.is_short_range && ground_m > 300.0) {
    table.warn(key, "Hata's short-range variant holds up to 300 m, and is taken farther");
  } else if (ground_m > 40'000.0 && ground_m <= max_distance_m) {
    table.warn(key, "Hata is advised up to 40 km only, and is taken farther");
  }
}

}  // namespace guardband::radio::hata
