#include "scene/receiver.hpp"

#include <algorithm>

#include "guardband/core/units.hpp"
#include "scene/spellings.hpp"

namespace guardband::scene {

job::Keys noise_keys() {
  return {job::number("noise_temp_k", {0.1, 1e6},
                      "The noise temperature of the whole system, at the receiver's input."),
          job::number("noise_figure_db", {0, 100},
                      "The noise as a figure over 290 K, in place of noise_temp_k."),
          job::number("noise_dbm", {-250, 50}, "The noise as a power in the receiver's band."),
          job::number("noise_dbw_hz", {-250, -100}, "The noise as a density.")};
}

bool has_noise(const job::Section& receiver) {
  return std::ranges::any_of(noise_spellings,
                             [&](std::string_view key) { return receiver.has(key); });
}

bool has_noise_other_than_figure(const job::Section& receiver) {
  return spelling_in(receiver, noise_spellings, "noise_figure_db") != "noise_figure_db";
}

double read_noise_dbw_mhz(const job::Section& receiver, std::optional<double> bandwidth_mhz,
                          std::string_view usual_key) {
  constexpr double reference_temp_k = 290.0;
  const std::string_view key = spelling_in(receiver, noise_spellings, usual_key);
  const double level = receiver.number(key);
  if (key == "noise_temp_k") return core::thermal_noise_dbw(level, 1.0);
  if (key == "noise_figure_db") return core::thermal_noise_dbw(reference_temp_k, 1.0) + level;
  if (key == "noise_dbw_hz") return level + 60.0;
  if (!bandwidth_mhz) receiver.fail(key, "needs the receiver's bandwidth_mhz");
  return level - core::dbm_per_dbw - core::to_db(*bandwidth_mhz);
}

void read_noise(const job::Section& table, Receiver& receiver, std::string_view usual_key) {
  const Selectivity& selectivity = receiver.selectivity;
  const bool has_bandwidth = selectivity.width == Selectivity::Width::stated;
  receiver.noise_dbw_mhz = read_noise_dbw_mhz(
      table, has_bandwidth ? std::optional(selectivity.band.width_mhz) : std::nullopt, usual_key);
}

job::Keys receiver_keys(std::string_view antenna_help) {
  return job::joined(job::joined(antenna_keys(antenna_help), selectivity_keys()), noise_keys());
}

}  // namespace guardband::scene
